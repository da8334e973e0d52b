#include "program_file.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <numeric>

#include <elfutils/libdw.h>
#include <gelf.h>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/input.hpp>
#include <lcdsim/frontends/core/source_lines/object_file.hpp>

namespace lcdsim::firmware {
namespace {

using mcu::Address, mcu::Program;

constexpr std::size_t largest_file = std::size_t{64} << 20;
constexpr std::uint64_t address_space = std::uint64_t{1} << 32;

bool is_raw_image(const std::string& path) { return extension_of(path) == ".bin"; }

Names lines_of(std::string text) {
  if (text.find('\n') == std::string::npos) std::replace(text.begin(), text.end(), '\r', '\n');
  return split(text, '\n');
}

/// Tools and people put comments between the records of Intel HEX.
bool is_remark(std::string_view line) {
  return line.empty() || line[0] == ';' || line[0] == '#' || starts_with(line, "//");
}

bool is_hex(const Names& lines) {
  const auto first = std::find_if_not(lines.begin(), lines.end(), is_remark);
  return first != lines.end() && starts_with(*first, ":");
}

void place(Program& program, std::uint64_t address, std::string_view bytes) {
  if (bytes.empty()) return;
  if (address >= address_space - bytes.size())
    throw InputError("{}: has data at {:#x}, past any microcontroller's memory", program.name,
                     address);
  auto& segments = program.segments;
  if (segments.empty() || segments.back().address + segments.back().bytes.size() != address) {
    segments.push_back({static_cast<Address>(address), {}});
  }
  segments.back().bytes += bytes;
}

void parse_hex(Program& program, const Names& lines) {
  std::uint64_t base = 0;
  int number = 0;
  for (const auto& line : lines) {
    ++number;
    if (is_remark(line)) continue;
    const auto error = [&](std::string_view problem) {
      return InputError("{}:{}: {}", program.name, number, problem);
    };
    std::vector<std::uint8_t> record((line.size() - 1) / 2);
    bool readable = line[0] == ':' && line.size() % 2 == 1 && record.size() >= 5;
    for (std::size_t index = 0; readable && index < record.size(); ++index) {
      const char* const digits = &line[1 + 2 * index];
      readable = std::from_chars(digits, digits + 2, record[index], 16).ptr == digits + 2;
    }
    if (!readable || record[0] + 5U != record.size())
      throw error("this is not an Intel HEX record");
    if (std::accumulate(record.begin(), record.end(), 0) % 256 != 0)
      throw error("the checksum is wrong");
    const int type = record[3];
    if (type == 0)
      place(program, base + (record[1] << 8 | record[2]),
            std::string(record.begin() + 4, record.end() - 1));
    if (type == 1) return;
    if ((type == 2 || type == 4) && record[0] == 2)
      base = static_cast<std::uint64_t>(record[4] << 8 | record[5]) << (type == 2 ? 4 : 16);
  }
  throw InputError("{}: is cut off: it has no end-of-file record", program.name);
}

void read_symbols(Program& program, Elf* elf, Elf_Data* data, std::size_t names) {
  GElf_Sym symbol;
  for (int index = 0; gelf_getsym(data, index, &symbol) != nullptr; ++index) {
    const char* const name = elf_strptr(elf, names, symbol.st_name);
    if (name == nullptr || GELF_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_size == 0)
      continue;
    if (symbol.st_size >= largest_file || symbol.st_value >= address_space - largest_file) continue;
    // Bit 0 marks Thumb code.
    const auto start = static_cast<Address>(symbol.st_value) & ~Address{program.machine == EM_ARM};
    program.functions.push_back(
        {demangled(name), start, start + static_cast<Address>(symbol.st_size)});
  }
  std::sort(program.functions.begin(), program.functions.end(),
            [](auto& a, auto& b) { return a.start < b.start; });
}

void parse_elf(Program& program, std::string bytes) {
  elf_version(EV_CURRENT);
  // The DWARF keeps the ELF that it points into, and that keeps the bytes.
  const auto kept = std::make_shared<std::string>(std::move(bytes));
  std::string& file = *kept;
  const std::shared_ptr<Elf> elf(elf_memory(file.data(), file.size()),
                                 [kept](Elf* own) { elf_end(own); });
  GElf_Ehdr header;
  if (gelf_getehdr(elf.get(), &header) == nullptr)
    throw InputError("{}: the ELF header is damaged", program.name);
  program.machine = header.e_machine;
  if (header.e_type == ET_REL)
    throw InputError("{}: is an object file; link it first", program.name);

  std::uint64_t loaded = 0;
  for (int index = 0; index < header.e_phnum; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf.get(), index, &segment) == nullptr || segment.p_offset > file.size() ||
        segment.p_filesz > file.size() - segment.p_offset ||
        (loaded += segment.p_filesz) > 2 * file.size()) {
      throw InputError("{}: is damaged or cut off in segment {}", program.name, index);
    }
    if (segment.p_type == PT_LOAD)
      place(program, segment.p_paddr, file.substr(segment.p_offset, segment.p_filesz));
  }
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf.get(), section)) != nullptr;) {
    GElf_Shdr about;
    Elf_Data* const data = elf_getdata(section, nullptr);
    if (gelf_getshdr(section, &about) == nullptr || data == nullptr || data->d_buf == nullptr)
      continue;
    if (about.sh_type == SHT_SYMTAB) read_symbols(program, elf.get(), data, about.sh_link);
    const char* const name = elf_strptr(elf.get(), header.e_shstrndx, about.sh_name);
    if (name == nullptr || std::strcmp(name, ".note.gnu.avr.deviceinfo") != 0) continue;
    // The note ends with the device's name.
    std::string_view note(static_cast<const char*>(data->d_buf), data->d_size);
    note = note.substr(0, note.find_last_not_of('\0') + 1);
    program.mcu = note.substr(note.rfind('\0') + 1);
  }
  program.dwarf.reset(dwarf_begin_elf(elf.get(), DWARF_C_READ, nullptr),
                      [elf](Dwarf* own) { dwarf_end(own); });
}

}  // namespace

Program parse_program(const std::string& name, std::string bytes) {
  Program program;
  program.name = name;
  if (starts_with(bytes, ELFMAG)) {
    parse_elf(program, std::move(bytes));
  } else if (is_raw_image(name)) {
    program.is_raw = true;
    place(program, 0, bytes);
  } else if (const Names lines = lines_of(std::move(bytes)); is_hex(lines)) {
    parse_hex(program, lines);
  } else {
    throw InputError("{}: is neither an ELF file nor Intel HEX, and its name does not end in .bin",
                     name);
  }
  if (program.segments.empty()) throw InputError("{}: holds no code", name);
  return program;
}

Program load_program(const std::string& path) {
  // Input would take a vector table for UTF-16.
  if (is_raw_image(path)) return parse_program(path, read_unpacked(path, largest_file));
  Input input(path);
  return parse_program(input.name(), input.rest(largest_file));
}

}  // namespace lcdsim::firmware
