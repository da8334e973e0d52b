// In place of object_file.cpp, where there is no libdw.

#include "object_file.hpp"

namespace lcdsim {

struct ObjectFile::Contents {};

ObjectFile::ObjectFile(const std::string& /*path*/) {}
ObjectFile::~ObjectFile() = default;

Origin ObjectFile::lines_at(std::uint64_t /*address*/) const { return {}; }

}  // namespace lcdsim
