// In place of object_file.cpp, where there is no libdw.

#include "object_file.hpp"

namespace lcdsim {

ObjectFile::ObjectFile(const std::string& /*path*/) {}

Origin ObjectFile::lines_at(std::uint64_t /*address*/) const { return {}; }

}  // namespace lcdsim
