#pragma once

#include <memory>

#include <lcdsim/buses/checks/findings.hpp>

struct Dwarf;
struct Elf;

namespace lcdsim {

/// A function's name without its parameters, from its symbol.
std::string demangled(const char* symbol);

/// A program or shared library of the host.
class ObjectFile {
 public:
  /// One that cannot be read knows no address.
  explicit ObjectFile(const std::string& path);

  /// As much as the file says of an address as it was linked: lines, only a function, or nothing.
  Origin lines_at(std::uint64_t address) const;

 private:
  std::shared_ptr<Elf> elf_;
  std::shared_ptr<Dwarf> dwarf_;
};

}  // namespace lcdsim
