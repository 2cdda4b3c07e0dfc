// Formats that are known by sight but not read, so that a refusal can name them.

#ifndef ENGINE_MESH_FORMATS_UNREAD_H_
#define ENGINE_MESH_FORMATS_UNREAD_H_

#include <string>
#include <string_view>

namespace h2bem {

// The cause for refusing an INCLUDE statement, which only a client can follow.
inline constexpr std::string_view kIncludeNotSent =
    "the included file was not sent: give the path of this one, uncompressed, to the command "
    "or to Python, or join the files into one";

// FastCap2's lists may include such a file.
bool IsPatranNeutral(std::string_view content);

// The name of the content's format, or empty if it is none of them.
std::string_view UnreadFormat(std::string_view content);

// The cause for refusing a file in `format`, with the formats that are read.
std::string NotRead(std::string_view format);

// The cause for refusing content that nothing recognises.
std::string WhyUnknown(std::string_view content);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_UNREAD_H_
