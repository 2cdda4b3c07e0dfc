"""The gathering of a FastCap list's files."""

import pytest

import h2bem
from h2bem._meshes.included_files import with_included_files


def gathered(folder, content, files):
    for name, text in {"top.lst": content, **files}.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text)
    return with_included_files(folder / "top.lst", content)


def test_each_file_is_appended_once_as_by_the_command(tmp_path):
    files = {
        "a": b"\xef\xbb\xbf0 top\r\nT 1",
        "own": b"shadowed",
        "sub/a": b"shadowed",
        "sub/b": b"0 beside\n",
        "sub/list": b"C a 1 0 0 0\nd b 1 2 0 0 0 0 0 1\n",
    }
    top = b"*include\nC a 1 0 0 0\nC sub\\list 1 0 0 0\nC own 1 0 0 0\nC gone 1 0 0 0\nFile own\n"
    assert gathered(tmp_path, top, files) == top + (
        b"End\nFile a\n* h2bem: line 1 of a\n0 top\nT 1\nEnd\n"
        b"File sub\\list\n* h2bem: line 1 of sub\\list\nC a 1 0 0 0\nd b 1 2 0 0 0 0 0 1\n"
        b"End\nFile b\n* h2bem: line 1 of b\n0 beside\nEnd\n"
    )
    for alone in b"0\r\nT a 0 0 0 1 0 0 0 1 0", b"g a\nv 0 0 0\n":
        assert gathered(tmp_path, alone, {}) == alone


def test_the_working_folder_comes_last(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"0 here")
    monkeypatch.chdir(tmp_path)
    assert b"0 here" in gathered(tmp_path / "lists", b"C a 1 0 0 0", {})


@pytest.mark.parametrize(
    ("top", "message"),
    [
        (b"*\nC top.lst 1 0 0 0", r"line 2: .*top\.lst includes itself"),
        (b"C wide 1 0 0 0", "must be uncompressed text"),
        (b"C x/list 1 0 0 0\nC y/list 1 0 0 0", "y/list: line 1: part is not the same"),
    ],
)
def test_what_one_text_cannot_hold_is_refused(tmp_path, top, message):
    inner = b"C part 1 0 0 0"
    files = {"wide": b"0\0", "x/list": inner, "y/list": inner, "x/part": b"x", "y/part": b"y"}
    with pytest.raises(h2bem.InvalidArgumentError, match=message):
        gathered(tmp_path, top, files)
