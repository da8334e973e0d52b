#include "vocabulary.hpp"

namespace lcdsim::character {

Vocabulary vocabulary(const Setup& /*setup*/) {
  Vocabulary words;
  words.has_nibbles = true;
  // 33h and 32h are the single nibbles of a 4-bit start-up, taken in pairs.
  Vocabulary::add(words.commands, {0x01, 0x06, 0x0C, 0x28, 0x38, 0x80, 0xC0}, 40);
  Vocabulary::add(words.commands, {0x02, 0x08, 0x0E, 0x0F, 0x30, 0x32, 0x33, 0x39, 0x40}, 12);
  Vocabulary::add(words.commands, {0x04, 0x07, 0x0D, 0x10, 0x14, 0x18, 0x1C, 0x20, 0x94, 0xD4}, 4);
  Vocabulary::add_range(words.commands, 0x40, 0x7F, 0.5);
  for (const int line : {0x80, 0xC0}) {
    Vocabulary::add_range(words.commands, line, line + 0x27, 1);
    Vocabulary::add_range(words.commands, line, line + 0x0F, 2);
  }

  Vocabulary::add_range(words.data, 0x00, 0x7A, 1);
  Vocabulary::add_range(words.data, '0', '9', 6);
  Vocabulary::add_range(words.data, 'A', 'Z', 2);
  Vocabulary::add_range(words.data, 'a', 'z', 2);
  for (const char letter : std::string_view("etaoinsrhldcump.,:!")) words.data.at(letter) += 10;
  words.data[' '] += 50;
  return words;
}

}  // namespace lcdsim::character
