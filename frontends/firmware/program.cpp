#include "program.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <numeric>

#include <cxxabi.h>
#include <gelf.h>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/files/input.hpp>

namespace lcdsim::firmware {
namespace {

constexpr std::size_t largest_file = std::size_t{64} << 20;
constexpr std::uint64_t largest_flash = std::uint64_t{1} << 20;
// Where avr-ld puts the other memories.
constexpr std::uint64_t ram_base = 0x800000, eeprom_base = 0x810000, fuse_base = 0x820000;

void place(Program& program, std::uint64_t address, std::string_view bytes) {
  const bool is_eeprom = address >= eeprom_base && address < fuse_base;
  if (bytes.empty() || (address >= ram_base && !is_eeprom)) return;
  auto& memory = is_eeprom ? program.eeprom : program.flash;
  if (is_eeprom) address -= eeprom_base;
  if (address + bytes.size() > largest_flash)
    throw InputError("{}: has data at {:#x}, past any AVR's memory", program.name, address);
  if (!is_eeprom && (memory.empty() || address < program.entry))
    program.entry = static_cast<Address>(address);
  memory.resize(std::max<std::size_t>(memory.size(), address + bytes.size()), 0xFF);
  std::memcpy(&memory[address], bytes.data(), bytes.size());
}

void parse_hex(Program& program, std::string_view text) {
  std::uint64_t base = 0;
  int number = 0;
  for (const auto& line : split(text, '\n')) {
    ++number;
    if (line.empty()) continue;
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

std::string demangled(const char* symbol) {
  const std::unique_ptr<char, void (*)(void*)> name(
      starts_with(symbol, "_Z") ? abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr) : nullptr,
      std::free);
  const std::string text = name ? name.get() : symbol;
  return text.substr(0, text.find_first_of("(."));
}

void read_symbols(Program& program, Elf* elf, Elf_Data* data, std::size_t names) {
  GElf_Sym symbol;
  for (int index = 0; gelf_getsym(data, index, &symbol) != nullptr; ++index) {
    const char* const name = elf_strptr(elf, names, symbol.st_name);
    if (name == nullptr || GELF_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_size == 0)
      continue;
    if (symbol.st_value >= largest_flash || symbol.st_size >= largest_flash) continue;
    const auto start = static_cast<Address>(symbol.st_value);
    program.functions.push_back(
        {demangled(name), start, start + static_cast<Address>(symbol.st_size)});
  }
  std::sort(program.functions.begin(), program.functions.end(),
            [](auto& a, auto& b) { return a.start < b.start; });
}

void parse_elf(Program& program) {
  elf_version(EV_CURRENT);
  const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_memory(program.elf.data(), program.elf.size()),
                                                elf_end);
  GElf_Ehdr header;
  if (gelf_getehdr(elf.get(), &header) == nullptr)
    throw InputError("{}: the ELF header is damaged", program.name);
  if (header.e_machine != EM_AVR) {
    throw InputError(
        "{}: is an ELF file for another processor (machine {}), not for an AVR; run "
        "such a driver on the host with the C API",
        program.name, header.e_machine);
  }
  if (header.e_type != ET_EXEC)
    throw InputError("{}: is an object file; link it first", program.name);

  const std::string_view file = program.elf;
  for (int index = 0; index < header.e_phnum; ++index) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf.get(), index, &segment) == nullptr || segment.p_offset > file.size() ||
        segment.p_filesz > file.size() - segment.p_offset) {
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
}

}  // namespace

const Function* Program::function_at(Address address) const {
  const auto after = std::partition_point(functions.begin(), functions.end(),
                                          [&](auto& known) { return known.start <= address; });
  return after != functions.begin() && address < after[-1].end ? &after[-1] : nullptr;
}

Program parse_program(const std::string& name, std::string bytes) {
  Program program;
  program.name = name;
  if (starts_with(bytes, ELFMAG)) {
    program.elf = std::move(bytes);
    parse_elf(program);
  } else if (starts_with(trimmed(bytes), ":")) {
    parse_hex(program, bytes);
  } else {
    throw InputError("{}: is neither an AVR ELF file nor Intel HEX", name);
  }
  if (program.flash.empty()) throw InputError("{}: holds no code", name);
  return program;
}

Program load_program(const std::string& path) {
  Input input(path);
  return parse_program(input.name(), input.rest(largest_file));
}

}  // namespace lcdsim::firmware
