#include "rom.hpp"

#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>

#include <lcdsim/models/core/setup.hpp>

#include "dot_art.hpp"

namespace lcdsim::character {
namespace {

constexpr Named<std::string_view> dot_art[] = {
    {
        "A00",
#include "a00.txt.inc"
    },
    {
        "A02",
#include "a02.txt.inc"
    },
    {
        "0A",
#include "st7066u_0a.txt.inc"
    },
    {
        "0B",
#include "st7066u_0b.txt.inc"
    },
    {
        "0D",
#include "st7032_0d.txt.inc"
    },
    {
        "0A-001",
#include "rw1063_0a.txt.inc"
    },
};

std::string read_file(const std::string& path) {
  constexpr std::uintmax_t max_bytes = 1 << 20;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (!error && size > max_bytes) throw InputError("{}: is larger than a ROM's 1 MiB", path);
  std::ifstream file;
  if (!error) file.open(path, std::ios::binary);
  if (!file.is_open()) {
    throw InputError("{}: cannot be read as a file: {}", path,
                     error ? error.message() : std::strerror(errno));
  }
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Screens point to their ROMs, so each is kept for good.
const Rom& kept(const Rom* base, std::string art, std::string_view name) {
  static std::mutex mutex;
  static std::map<std::pair<const Rom*, std::string>, Rom> parsed;
  const std::lock_guard lock(mutex);
  std::pair key(base, std::move(art));
  if (const auto known = parsed.find(key); known != parsed.end()) return known->second;
  Rom glyphs = parse_dot_art(key.second, name, base != nullptr ? *base : Rom());
  return parsed[std::move(key)] = std::move(glyphs);
}

}  // namespace

const Rom& rom(std::string_view name) {
  const auto& art = find_named(dot_art, name, "ROM");
  return kept(nullptr, std::string(art.value), art.name);
}

const Rom& rom_for(const Setup& setup, std::string_view usual) {
  const std::string chosen(setup.option("rom"));
  if (setup.names_a_file("rom", chosen)) return kept(&rom(usual), read_file(chosen), chosen);
  return rom(chosen == "default" ? usual : chosen);
}

void check_rom_file(std::string_view path) {
  parse_dot_art(read_file(std::string(path)), path, {});
}

}  // namespace lcdsim::character
