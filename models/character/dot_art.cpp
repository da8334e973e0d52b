#include "dot_art.hpp"

#include <algorithm>
#include <bitset>
#include <filesystem>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/models/core/glass.hpp>

namespace lcdsim::character {
namespace {

using Tokens = std::vector<std::string_view>;

Tokens words_of(std::string_view line) {
  constexpr std::string_view spaces = " \t\r";
  Tokens words;
  for (auto at = line.find_first_not_of(spaces); at != line.npos;
       at = line.find_first_not_of(spaces, at)) {
    words.push_back(line.substr(at, line.find_first_of(spaces, at) - at));
    at += words.back().size();
  }
  return words;
}

/// It goes into every report, so it must not steer a terminal.
bool is_printable(const std::string& text) try {
  const std::u32string letters = std::filesystem::u8path(text).u32string();
  return std::none_of(letters.begin(), letters.end(),
                      [](char32_t each) { return each < 0x20 || (each >= 0x7F && each < 0xA0); });
} catch (const std::filesystem::filesystem_error&) {
  return false;
}

class Parser {
 public:
  explicit Parser(Rom& glyphs) : glyphs_(glyphs) {}

  void take(const Tokens& words) {
    if (words.empty() || words[0][0] == ';') return;
    words[0].find('=') != std::string_view::npos ? take_heading(words) : take_row(words);
  }

  void end_block() const {
    constexpr std::size_t fewest_rows = cell_height - 1;
    if (block_.empty() || rows_ >= fewest_rows) return;
    throw InputError("the block of {:02X}h ends after {}; a glyph has {} to {}", block_[0],
                     counted(rows_, "row"), fewest_rows, tall_cell_height);
  }

  bool has_glyphs() const { return drawn_.any(); }

 private:
  void take_heading(const Tokens& words) {
    end_block();
    block_.clear();
    rows_ = 0;
    for (const std::string_view word : words) {
      if (word.find('=') != 2 || word.find_first_not_of("0123456789ABCDEFabcdef") != 2)
        throw InputError("{} is not two hex digits and a character, such as 41=A", quote(word));
      const std::size_t code = std::stoul(std::string(word), nullptr, 16);
      if (drawn_[code]) throw InputError("{:02X}h is drawn twice", code);
      const std::string text(word.substr(3));
      if (!is_printable(text))
        throw InputError("the character of {:02X}h is no printable UTF-8; save the file as that",
                         code);
      drawn_.set(code);
      block_.push_back(code);
      glyphs_[code] = {{}, text.empty() ? " " : text};
    }
  }

  void take_row(const Tokens& words) {
    if (block_.empty()) throw InputError("{} is not a heading, such as 41=A 42=B", quote(words[0]));
    if (rows_ == tall_cell_height) throw InputError("a glyph has at most {} rows", rows_);
    if (words.size() != block_.size()) {
      throw InputError("this row has {}, and its heading {}", counted(words.size(), "glyph"),
                       block_.size());
    }
    for (std::size_t index = 0; index < words.size(); ++index) {
      const std::string_view dots = words[index];
      if (dots.size() != cell_width || dots.find_first_not_of("#.") != dots.npos)
        throw InputError("{} is not five dots, such as .###.", quote(dots));
      Glyph& glyph = glyphs_[block_[index]];
      glyph.rows[rows_] = static_cast<std::uint8_t>(
          std::bitset<cell_width>(dots.data(), cell_width, '.', '#').to_ulong());
      // So that the text never shows a blank where the glass has dots.
      if (glyph.rows[rows_] != 0 && glyph.text == " ") glyph.text = "▯";
    }
    ++rows_;
  }

  Rom& glyphs_;
  std::bitset<std::tuple_size_v<Rom>> drawn_;
  std::vector<std::size_t> block_;  ///< the codes of the last heading
  std::size_t rows_ = 0;
};

}  // namespace

Rom parse_dot_art(std::string_view art, std::string_view file, Rom glyphs) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (starts_with(art, byte_order_mark)) art.remove_prefix(byte_order_mark.size());
  if (art.find('\0') != art.npos) throw InputError("{}: is not text in UTF-8", file);
  Parser parser(glyphs);
  int number = 0;
  try {
    for (const std::string& line : split(art, art.find('\n') != art.npos ? '\n' : '\r')) {
      ++number;
      parser.take(words_of(line));
    }
    parser.end_block();
  } catch (const InputError& problem) {
    throw InputError("{}:{}: {}", file, number, problem.what());
  }
  if (!parser.has_glyphs()) throw InputError("{}: draws no glyph", file);
  return glyphs;
}

}  // namespace lcdsim::character
