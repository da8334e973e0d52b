#include "object_file.hpp"

#include <cxxabi.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <gelf.h>
#include <lcdsim/buses/core/names.hpp>
#include <unistd.h>

#include "dwarf_lines.hpp"

namespace lcdsim {

std::string demangled(const char* symbol) {
  const std::unique_ptr<char, void (*)(void*)> name(
      starts_with(symbol, "_Z") ? abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr) : nullptr,
      std::free);
  std::string text = name ? name.get() : symbol;
  // Keil's linker puts the second before a function that another has taken the place of.
  for (const std::string_view noise : {"(anonymous namespace)::", "$Super$$"}) {
    for (std::size_t at = 0; (at = text.find(noise)) != std::string::npos;)
      text.erase(at, noise.size());
  }
  return text.substr(0, text.find_first_of("(."));
}

ObjectFile::ObjectFile(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
  elf_version(EV_CURRENT);
  elf_.reset(elf_begin(file, ELF_C_READ_MMAP, nullptr), elf_end);
  if (elf_ && elf_cntl(elf_.get(), ELF_C_FDREAD) == 0)
    dwarf_.reset(dwarf_begin_elf(elf_.get(), DWARF_C_READ, nullptr), dwarf_end);
  close(file);
}

Origin ObjectFile::lines_at(std::uint64_t address) const {
  Elf* const elf = elf_.get();
  for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf, section)) != nullptr;) {
    GElf_Shdr about;
    if (gelf_getshdr(section, &about) == nullptr ||
        (about.sh_type != SHT_SYMTAB && about.sh_type != SHT_DYNSYM))
      continue;
    Elf_Data* const symbols = elf_getdata(section, nullptr);
    GElf_Sym symbol;
    for (int index = 0; gelf_getsym(symbols, index, &symbol) != nullptr; ++index) {
      if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || address - symbol.st_value >= symbol.st_size)
        continue;
      const char* const spelling = elf_strptr(elf, about.sh_link, symbol.st_name);
      const std::string name = demangled(spelling != nullptr ? spelling : "");
      Origin lines;
      if (dwarf_) lines = lcdsim::lines_at(*dwarf_, symbol.st_value, name, address);
      return lines.empty() ? Origin{{{}, 0, name}} : lines;
    }
  }
  return {};
}

}  // namespace lcdsim
