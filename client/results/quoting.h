// Text from users and servers, as it must stand in a file to stay text.

#ifndef CLIENT_RESULTS_QUOTING_H_
#define CLIENT_RESULTS_QUOTING_H_

#include <string>

namespace h2bem::client {

// One quoted cell on one line, which a spreadsheet does not take for a formula.
std::string CsvText(const std::string& text);
// The same, but a plain name such as spl_db stays as it is.
std::string CsvName(const std::string& name);

// Escapes text for an XML attribute's value or an element's content.
std::string XmlText(const std::string& text);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_QUOTING_H_
