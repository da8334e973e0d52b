#include "registers.hpp"

#include <algorithm>

#include "rules.hpp"

namespace lcdsim::st7789v {
namespace {

constexpr HexBytes gamma_masks = "FF 3F 3F 1F 1F 3F 7F 77 7F 3F 1F 1F 3F 3F";

// clang-format off
constexpr Command all_commands[] = {
    {NOP, "NOP"}, {SWRESET, "SWRESET"}, {RDDID, "RDDID"}, {RDDST, "RDDST"}, {RDDPM, "RDDPM"},
    {RDDMADCTL, "RDDMADCTL"}, {RDDCOLMOD, "RDDCOLMOD"}, {RDDIM, "RDDIM"}, {RDDSM, "RDDSM"},
    {RDDSDR, "RDDSDR"}, {SLPIN, "SLPIN"}, {SLPOUT, "SLPOUT"}, {PTLON, "PTLON"}, {NORON, "NORON"},
    {INVOFF, "INVOFF"}, {INVON, "INVON"}, {DISPOFF, "DISPOFF"}, {DISPON, "DISPON"},
    {RAMWR, "RAMWR"}, {RAMRD, "RAMRD"}, {TEOFF, "TEOFF"}, {IDMOFF, "IDMOFF"}, {IDMON, "IDMON"},
    {WRMEMC, "WRMEMC"}, {RDMEMC, "RDMEMC"}, {GSCAN, "GSCAN"}, {RDDISBV, "RDDISBV"},
    {RDCTRLD, "RDCTRLD"}, {RDCABC, "RDCABC"}, {RDCABCMB, "RDCABCMB"}, {RDABCSDR, "RDABCSDR"},
    {RDID1, "RDID1"}, {RDID2, "RDID2"}, {RDID3, "RDID3"},

    {GAMSET,   "GAMSET",    "FF",                "01"},
    {CASET,    "CASET",     "FF FF FF FF",       "00 00 00 EF"},
    {RASET,    "RASET",     "FF FF FF FF",       "00 00 01 3F"},
    {PTLAR,    "PTLAR",     "01 FF 01 FF",       "00 00 01 3F"},
    {VSCRDEF,  "VSCRDEF",   "01 FF 01 FF 01 FF", "00 00 01 40 00 00"},
    {TEON,     "TEON",      "01",                "00"},
    {MADCTL,   "MADCTL",    "FC",                "00"},
    {VSCSAD,   "VSCSAD",    "01 FF",             "00 00"},
    {COLMOD,   "COLMOD",    "77",                "06"},
    {STE,      "STE",       "FF FF",             "00 00"},
    {WRDISBV,  "WRDISBV",   "FF",                "00"},
    {WRCTRLD,  "WRCTRLD",   "2C",                "00"},
    {WRCACE,   "WRCACE",    "B3",                "00"},
    {WRCABCMB, "WRCABCMB",  "FF",                "00"},

    {RAMCTRL,  "RAMCTRL",   "13 FF",             "00 F0"},
    {RGBCTRL,  "RGBCTRL",   "EF 7F 1F",          "40 02 14"},
    {PORCTRL,  "PORCTRL",   "7F 7F 01 FF FF",    "0C 0C 00 33 33"},
    {FRCTRL1,  "FRCTRL1",   "13 FF FF",          "00 0F 0F"},
    {PARCTRL,  "PARCTRL",   "9F",                "00"},
    {0xB7,     "GCTRL",     "77",                "35"},
    {0xB8,     "GTADJ",     "FF FF 3F FF",       "2A 2B 22 75"},
    {DGMEN,    "DGMEN",     "04",                "00"},
    {VCOMS,    "VCOMS",     "3F",                "20"},
    {LCMCTRL,  "LCMCTRL",   "7F",                "2C"},
    {IDSET,    "IDSET",     "FF FF FF",          "85 85 52"},
    {0xC2,     "VDVVRHEN",  "01 FF",             "01 FF"},
    {VRHS,     "VRHS",      "3F",                "0B"},
    {VDVS,     "VDVS",      "3F",                "20"},
    {VCMOFSET, "VCMOFSET",  "3F",                "20"},
    {FRCTRL2,  "FRCTRL2",   "FF",                "0F"},
    {0xC7,     "CABCCTRL",  "0F",                "00"},
    {0xC8,     "REGSEL1",   "FF",                "08"},
    {0xCA,     "REGSEL2",   "FF",                "0F"},
    {0xCC,     "PWMFRSEL",  "3F",                "02"},
    {PWCTRL1,  "PWCTRL1",   "FF F3",             "A4 81"},
    {0xD2,     "VAPVANEN",  "FF",                "00"},
    {CMD2EN,   "CMD2EN",    "FF FF FF 01",       "5A 69 02 00"},
    {PVGAMCTRL, "PVGAMCTRL", gamma_masks,         "D0 00 02 07 0B 1A 31 54 40 29 12 12 12 17"},
    {NVGAMCTRL, "NVGAMCTRL", gamma_masks,         "D0 00 02 07 05 25 2D 44 44 1C 18 16 1C 1D"},
    {DGMLUTR,  "DGMLUTR",   {}, {}, 64},
    {DGMLUTB,  "DGMLUTB",   {}, {}, 64},
    {GATECTRL, "GATECTRL",  "3F 3F 15",          "27 00 10"},
    {SPI2EN,   "SPI2EN",    "11",                "00"},
    {0xE8,     "PWCTRL2",   "B3",                "93"},
    {0xE9,     "EQCTRL",    "1F 1F 0F",          "11 11 08"},
    {0xEC,     "PROMCTRL",  "01",                "00"},
    {0xFA,     "PROMEN",    "FF FF FF 04",       "5A 69 EE 00"},
    {0xFC,     "NVMSET",    "FF FF",             "00 00"},
    {0xFE,     "PROMACT",   "FF FF",             "00 00"},
};

/// What the ST7789V2 adds or changes.
constexpr Command v2_commands[] = {
    {0xBC, "POWSAVE",    "FF",        "FF"},
    {0xBD, "DLPOFFSAVE", "FF",        "FF"},
    {0xD0, "PWCTRL1",    "FF F3",     "A4 A1"},
    {0xE0, "PVGAMCTRL",  gamma_masks, "70 2C 2E 15 10 09 48 33 53 0B 19 18 20 25"},
    {0xE1, "NVGAMCTRL",  gamma_masks, "70 2C 2E 15 10 09 48 33 53 0B 19 18 20 25"},
};

/// A field of which not every value is allowed.
struct Range {
  std::uint8_t opcode;
  std::size_t index;
  std::string_view name;
  int high, low;
  int min, max;
};

constexpr Range ranges[] = {
    {RAMCTRL, 0, "DM", 1, 0, 0, 2},          {RAMCTRL, 1, "bits 7..6", 7, 6, 3, 3},
    {RGBCTRL, 1, "VBP", 6, 0, 2, 127},
    {PORCTRL, 0, "BPA", 6, 0, 1, 127},       {PORCTRL, 1, "FPA", 6, 0, 1, 127},
    {PORCTRL, 3, "BPB", 7, 4, 1, 15},        {PORCTRL, 3, "FPB", 3, 0, 1, 15},
    {PORCTRL, 4, "BPC", 7, 4, 1, 15},        {PORCTRL, 4, "FPC", 3, 0, 1, 15},
    {0xB8, 0, "the key", 7, 0, 0x2A, 0x2A},  {0xB8, 1, "the key", 7, 0, 0x2B, 0x2B},
    {0xC2, 1, "the key", 7, 0, 0xFF, 0xFF},  {0xC3, 0, "VRHS", 5, 0, 0, 0x27},
    {0xC8, 0, "the byte", 7, 0, 0x08, 0x08}, {0xCA, 0, "the byte", 7, 0, 0x0F, 0x0F},
    {0xCC, 0, "CS", 5, 3, 0, 5},             {0xD2, 0, "the byte", 7, 0, 0x4C, 0x4C},
    {0xD0, 0, "the key", 7, 0, 0xA4, 0xA4},  {0xD0, 1, "AVDD", 7, 6, 0, 2},
    {CMD2EN, 0, "the key", 7, 0, 0x5A, 0x5A}, {CMD2EN, 1, "the key", 7, 0, 0x69, 0x69},
    {CMD2EN, 2, "the key", 7, 0, 0x02, 0x02}, {GATECTRL, 0, "NL", 5, 0, 0, 0x27},
    {GATECTRL, 1, "SCN", 5, 0, 0, 0x27},     {0xE8, 0, "bit 7", 7, 7, 1, 1},
    {0xE9, 0, "SEQ", 4, 0, 1, 31},           {0xE9, 1, "SPRET", 4, 0, 1, 31},
    {0xFA, 0, "the key", 7, 0, 0x5A, 0x5A},  {0xFA, 1, "the key", 7, 0, 0x69, 0x69},
    {0xFA, 2, "the key", 7, 0, 0xEE, 0xEE},
};
// clang-format on

constexpr std::uint8_t gamma_presets[] = {1, 2, 4, 8};

const Command* find_in(Span<Command> table, std::uint8_t opcode) {
  const auto* found = std::find_if(table.begin(), table.end(),
                                   [&](const Command& row) { return row.opcode == opcode; });
  return found != table.end() ? found : nullptr;
}

/// Packs flags into a byte, bit 7 first.
std::uint8_t bits(std::initializer_list<bool> flags) {
  unsigned value = 0;
  for (const bool flag : flags) value = value << 1 | (flag ? 1 : 0);
  return static_cast<std::uint8_t>(value << (8 - flags.size()));
}

}  // namespace

Span<Command> commands() { return all_commands; }

const Command* find_command(std::uint8_t opcode, bool is_v2) {
  const Command* changed = is_v2 ? find_in(v2_commands, opcode) : nullptr;
  return changed != nullptr ? changed : find_in(all_commands, opcode);
}

void Registers::reset() {
  modes = {};
  for (const auto table : {commands(), is_v2_ ? Span<Command>(v2_commands) : Span<Command>()}) {
    for (const Command& command : table) {
      for (std::size_t index = 0; index < command.length(); ++index) {
        values_[command.opcode][index] = command.table_length > 0
                                             ? static_cast<std::uint8_t>(4 * index)
                                             : command.defaults[index];
      }
    }
  }
}

void Registers::software_reset() {
  const std::uint8_t madctl = byte(MADCTL), colmod = byte(COLMOD);
  reset();
  values_[MADCTL][0] = madctl;
  values_[COLMOD][0] = colmod;
  if (orientation().exchange) std::swap(values_[CASET], values_[RASET]);
}

bool Registers::differs_from_default(Flag flag) const {
  const std::uint8_t usual = find_command(flag.op, is_v2_)->defaults[flag.parameter];
  return ((byte(flag.op, flag.parameter) ^ usual) >> flag.bit & 1) != 0;
}

void Registers::store(const Command& command, std::size_t index, std::uint8_t value, Time at,
                      Checker& checker) {
  const auto warn = [&](const std::string& problem) {
    checker.report(rules::parameter, at, "{} parameter {} is {:02X}h, {}", command.name, index + 1,
                   value, problem);
  };
  if (command.opcode == GAMSET && std::count(gamma_presets, std::end(gamma_presets), value) == 0) {
    return warn("which is not 1, 2, 4 or 8; the curve stays as it was");
  }
  const std::uint8_t kept = command.table_length > 0 ? value : value & command.masks[index];
  values_[command.opcode][index] = kept;
  // No other command has bits that the datasheet marks as don't care.
  const int dont_care = command.opcode == MADCTL ? 0x03 : 0;
  if (kept != (value & ~dont_care))
    warn(fmt::format("which is too wide; {:02X}h took effect", kept));
  if (command.opcode == COLMOD && (kept & 7) != 3 && (kept & 7) < 5) {
    warn("which is no pixel format; the model uses 18 bits");
  }
  for (const Range& range : ranges) {
    if (range.opcode != command.opcode || range.index != index) continue;
    const int given = (*this)[Bits{static_cast<Op>(command.opcode), index, range.high, range.low}];
    if (given >= range.min && given <= range.max) continue;
    warn(range.min == range.max
             ? fmt::format("but {} must be {:02X}h", range.name, range.min)
             : fmt::format("but {} must be {} to {}", range.name, range.min, range.max));
  }
}

Orientation Registers::orientation() const {
  const Registers& r = *this;
  return {r[MY] != differs_from_default(XMY), r[MX] != differs_from_default(XMX),
          r[MV] != differs_from_default(XMV), r[ML], r[RGB] != differs_from_default(XBGR)};
}

int Registers::gamma_curve() const {
  return static_cast<int>(std::find(gamma_presets, std::end(gamma_presets), byte(GAMSET)) -
                          gamma_presets);
}

bool Registers::has_defaults(const Command& command, std::size_t count) const {
  for (std::size_t index = 0; index < count; ++index) {
    if (byte(command.opcode, index) != command.defaults[index]) return false;
  }
  return true;
}

Names Registers::unmodelled_settings() const {
  constexpr std::string_view stored_only[] = {
      "GCTRL",    "VCOMS",    "VDVVRHEN",   "VRHS",     "VDVS",   "VCMOFSET", "PWCTRL1", "PWCTRL2",
      "VAPVANEN", "POWSAVE",  "DLPOFFSAVE", "GTADJ",    "EQCTRL", "WRDISBV",  "WRCTRLD", "WRCACE",
      "WRCABCMB", "CABCCTRL", "PWMFRSEL",   "PROMCTRL", "PROMEN", "NVMSET",   "PROMACT"};
  // Each is 0 after a reset.
  constexpr Named<Bits> stored_fields[] = {{"GATECTRL's SM", SM},        {"FRCTRL2's NLA", NLA},
                                           {"FRCTRL1's NLB", NLB},       {"FRCTRL1's NLC", NLC},
                                           {"PARCTRL's PTGISC", PTGISC}, {"PARCTRL's ISC", ISC}};
  Names changed;
  for (int opcode = 0; opcode <= UINT8_MAX; ++opcode) {
    const Command* const command = find_command(static_cast<std::uint8_t>(opcode), is_v2_);
    if (command != nullptr &&
        std::count(std::begin(stored_only), std::end(stored_only), command->name) > 0 &&
        !has_defaults(*command, command->length()))
      changed.emplace_back(command->name);
  }
  for (const auto& [name, field] : stored_fields) {
    if ((*this)[field] != 0) changed.emplace_back(name);
  }
  return changed;
}

std::vector<std::uint8_t> Registers::reply(std::uint8_t opcode, int scan_line) const {
  const auto u8 = [](int value) { return static_cast<std::uint8_t>(value); };
  const Modes& m = modes;
  const bool normal = !m.partial, te_mode = (*this)[TEM];
  switch (opcode) {
    case RDDID:
      return {byte(IDSET, 0), byte(IDSET, 1), byte(IDSET, 2)};
    case RDID1:
    case RDID2:
    case RDID3:
      return {byte(IDSET, opcode - RDID1)};
    case RDDST:
      return {u8(bits({m.awake}) | byte(MADCTL) >> 1),
              u8((*this)[CONTROL_FORMAT] << 4 | bits({m.idle, m.partial, m.awake, normal}) >> 4),
              bits({m.scrolling, false, m.inverted, false, false, m.on, m.tearing_effect}),
              u8(gamma_curve() << 6 | bits({false, false, te_mode}))};
    case RDDPM:
      return {bits({m.awake, m.idle, m.partial, m.awake, normal, m.on})};
    case RDDMADCTL:
      return {byte(MADCTL)};
    case RDDCOLMOD:
      return {byte(COLMOD)};
    case RDDIM:
      return {u8(bits({m.scrolling, false, m.inverted}) | gamma_curve())};
    case RDDSM:
      return {bits({m.tearing_effect, te_mode})};
    case RDDSDR:
    case RDABCSDR:
      return {bits({m.self_test, m.self_test})};
    case GSCAN:
      return {u8(scan_line >> 8), u8(scan_line)};
    case RDDISBV:
      return {u8(m.awake && (*this)[BCTRL] ? byte(WRDISBV) : 0)};
    case RDCTRLD:
      return {byte(WRCTRLD)};
    case RDCABC:
      return {u8((*this)[CABC])};
    case RDCABCMB:
      return {byte(WRCABCMB)};
    default:
      return {};
  }
}

}  // namespace lcdsim::st7789v
