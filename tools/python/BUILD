# A py_test would not do: its launcher needs a program named python, which Debian lacks.

sh_test(
    name = "clang_tidy_test",
    size = "small",
    srcs = ["clang_tidy_test.py"],
    data = [
        "clang_tidy.py",
        "compile_flags.py",
        "join_sources.py",
        "tidy_batches.py",
    ],
)

sh_test(
    name = "count_cases_test",
    size = "small",
    srcs = ["count_cases_test.py"],
    data = ["count_cases.py"],
)

sh_test(
    name = "compile_flags_test",
    size = "small",
    srcs = ["compile_flags_test.py"],
    data = ["compile_flags.py"],
)

sh_test(
    name = "kernel_report_test",
    size = "small",
    srcs = ["kernel_report_test.py"],
    data = [
        "kernel_report.py",
        "occupancy.py",
        "sass.py",
    ],
)

filegroup(
    name = "join_sources",
    srcs = [
        "join_sources.py",
        "tidy_batches.py",
    ],
    visibility = ["//visibility:public"],
)
