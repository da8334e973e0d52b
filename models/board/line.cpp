#include "line.hpp"

#include <lcdsim/buses/core/names.hpp>

#include "naming.hpp"

namespace lcdsim::board {

Naming& Naming::add_ports() {
  add("AREF", aref_line).add("AVCC", avcc_line).add("ADC", Line('M', 0), aref_line.bit());
  for (char port = 'A'; port < 'M'; ++port) add({'P', port}, Line(port, 0), 16);
  return *this;
}

std::string to_string(Line line) {
  static const Naming datasheet = Naming().add_ports();
  return datasheet.name_of(line);
}

std::vector<Line> lines_in(std::string_view list) {
  std::vector<Line> lines;
  for (const std::string& name : list.empty() ? Names() : split(list, ' '))
    lines.push_back(name == "-" ? Line() : Line(name[0], std::stoi(name.substr(1))));
  return lines;
}

}  // namespace lcdsim::board
