#pragma once

#include <initializer_list>
#include <utility>

#include "error.hpp"

namespace lcdsim {

/// What a table pairs with `key`: lookup<int>(colour, {{Colour::Red, 1}, {Colour::Blue, 4}}).
template <class Value, class Key>
constexpr Value lookup(Key key, std::initializer_list<std::pair<Key, Value>> table) {
  const auto* row = table.begin();
  while (row != table.end() && row->first != key) ++row;
  ensure(row != table.end(), "a table has a row for each key");
  return row->second;
}

}  // namespace lcdsim
