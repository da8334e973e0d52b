#include "glass.hpp"

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim {

Span<Finish> finishes() {
  static constexpr Finish all[] = {yellow_green_finish, blue_finish, white_finish, ips_finish,
                                   tn_finish};
  return all;
}

const Finish& find_monochrome_finish(std::string_view name) {
  static constexpr Finish monochrome[] = {yellow_green_finish, blue_finish, white_finish};
  return find_named(monochrome, name, "glass");
}

Glass Glass::with_cells(int across, int down) const {
  Glass glass = *this;
  glass.columns = across;
  glass.rows = down;
  glass.width = across * cell_width;
  glass.height = down * cell_height;
  return glass;
}

}  // namespace lcdsim
