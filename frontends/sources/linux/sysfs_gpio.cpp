// /sys/class/gpio, as in Linux 6.12's gpiolib-sysfs.c. A line's files are there before its export.

#include "system.hpp"

namespace lcdsim::linux {
namespace {

enum class Attribute : std::uint8_t { Export, Unexport, Direction, Value, ActiveLow, Edge };

constexpr Named<Attribute> attributes[] = {
    {"export", Attribute::Export},        {"unexport", Attribute::Unexport},
    {"direction", Attribute::Direction},  {"value", Attribute::Value},
    {"active_low", Attribute::ActiveLow}, {"edge", Attribute::Edge}};

/// Older kernels number the lines from 0, and newer ones from sysfs_base.
std::optional<Offset> line_numbered(long number) {
  const long line = number >= sysfs_base ? number - sysfs_base : number;
  return line >= 0 && line < line_count ? std::optional(static_cast<Offset>(line)) : std::nullopt;
}

/// As kstrtol() with base 0.
long parse_long(const std::string& text) {
  char* end = nullptr;
  const long number = std::strtol(text.c_str(), &end, 0);
  require(!text.empty() && std::isspace(static_cast<unsigned char>(text[0])) == 0 && *end == '\0');
  return number;
}

class AttributeFile final : public File {
 public:
  AttributeFile(System& system, Attribute attribute, Offset line)
      : File(system), attribute_(attribute), line_(only(line)) {}

  void rewind() override { unread_.reset(); }

  std::optional<Bytes> read(std::size_t size) override {
    if (!unread_) unread_ = shown() + "\n";
    const std::string part = unread_->substr(0, size);
    unread_->erase(0, size);
    return Bytes(part.begin(), part.end());
  }

  std::size_t write(const Bytes& bytes) override {
    const std::string all(bytes.begin(), bytes.end());
    std::string text = all.substr(0, all.find('\0'));
    if (!text.empty() && text.back() == '\n') text.pop_back();
    store(text);
    return bytes.size();
  }

 private:
  bool is_output() const { return (pi_.gpio().driven() & line_) != 0; }
  bool is_inverted() const { return (system_.inverted_in_sysfs & line_) != 0; }
  void drive(bool high) { pi_.drive(line_, high ? PortDrive{0, line_} : PortDrive{line_}); }

  std::string shown() {
    require(attribute_ > Attribute::Unexport, EIO);
    if (attribute_ == Attribute::Direction) return is_output() ? "out" : "in";
    if (attribute_ == Attribute::Edge) return "none";
    const bool is_high = attribute_ == Attribute::Value && (pi_.read(line_) & line_) != 0;
    return is_high != is_inverted() ? "1" : "0";
  }

  void store(const std::string& text) {
    switch (attribute_) {
      case Attribute::Export:
      case Attribute::Unexport: {
        const auto line = line_numbered(parse_long(text));
        require(line.has_value());
        const bool is_exported = (system_.exported & only(*line)) != 0;
        const auto claim = system_.claims.find(*line);
        const bool is_claimed = claim != system_.claims.end() && !claim->second.is_of_rpi_gpio();
        require(attribute_ == Attribute::Unexport || !(is_exported || is_claimed), EBUSY);
        system_.exported = attribute_ == Attribute::Export ? system_.exported | only(*line)
                                                           : system_.exported & ~only(*line);
        system_.inverted_in_sysfs &= ~only(*line);
        return;
      }
      case Attribute::Direction:
        require(text == "in" || text == "out" || text == "low" || text == "high");
        return text == "in" ? pi_.drive(line_, {}) : drive(text == "high");
      case Attribute::Value:
        require(is_output(), EPERM);
        return drive((parse_long(text) != 0) != is_inverted());
      case Attribute::ActiveLow:
        system_.inverted_in_sysfs =
            (system_.inverted_in_sysfs & ~line_) | (parse_long(text) != 0 ? line_ : 0);
        return;
      case Attribute::Edge:
        require(text == "none" || text == "rising" || text == "falling" || text == "both");
        if (text != "none") system_.not_modelled("the edges of /sys/class/gpio");
    }
  }

  Attribute attribute_;
  LineSet line_;
  std::optional<std::string> unread_;
};

}  // namespace

std::unique_ptr<File> open_sysfs_gpio(System& system, const std::filesystem::path& path) {
  const std::string folder = path.parent_path().filename();
  const bool is_of_a_line = folder.size() > 4 && starts_with(folder, "gpio") &&
                            folder.find_first_not_of("0123456789", 4) == std::string::npos;
  require(is_of_a_line || folder == "gpio", ENOENT);
  const auto line =
      is_of_a_line ? line_numbered(std::strtol(&folder[4], nullptr, 10)) : std::nullopt;
  for (const auto& [name, attribute] : attributes) {
    if (name == path.filename().native() && line.has_value() != (attribute <= Attribute::Unexport))
      return std::make_unique<AttributeFile>(system, attribute, line.value_or(0));
  }
  throw Errno{ENOENT};
}

}  // namespace lcdsim::linux
