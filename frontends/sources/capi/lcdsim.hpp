#pragma once

// The C API with a destructor, standard types and exceptions; included as <lcdsim/lcdsim.hpp>.

#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "lcdsim.h"

namespace lcdsim {

/// A display. A call that fails throws std::runtime_error. It converts to the C handle, so every
/// lcdsim_ function takes it too.
class Lcd {
 public:
  struct Finding {
    std::string rule;
    lcdsim_severity severity;
    std::uint64_t count;
    std::string message;
    std::vector<lcdsim_place> origin = {};  ///< which last as long as the display
  };
  struct Margin {
    std::string rule;
    double worst_ns, limit_ns;
  };

  explicit Lcd(const std::string& name, const std::string& settings = {})
      : Lcd(lcdsim_open(name.c_str(), settings.c_str())) {}
  /// As lcdsim_open_beside().
  Lcd(const Lcd& other, const std::string& name, const std::string& settings = {})
      : Lcd(lcdsim_open_beside(other, name.c_str(), settings.c_str())) {}

  operator lcdsim_display*() const { return display_.get(); }

  void pin(const char* name, bool high) {
    check(lcdsim_pin_write(*this, name, high ? LCDSIM_HIGH : LCDSIM_LOW));
  }
  bool pin(const char* name) { return check(lcdsim_pin_read(*this, name)) == 1; }
  void spi_write(const std::vector<std::uint8_t>& bytes) {
    check(lcdsim_spi_transfer(*this, bytes.data(), nullptr, bytes.size()));
  }
  /// True if everything was acknowledged.
  bool i2c_write(std::uint8_t address, const std::vector<std::uint8_t>& bytes) {
    return check(lcdsim_i2c_write(*this, address, bytes.data(), bytes.size())) == LCDSIM_OK;
  }
  void parallel_write(unsigned address, std::uint32_t value) {
    check(lcdsim_parallel_write(*this, address, value));
  }
  void delay(std::chrono::nanoseconds time) {
    check(lcdsim_delay_ns(*this, static_cast<std::uint64_t>(time.count())));
  }
  std::chrono::nanoseconds clock() { return std::chrono::nanoseconds(lcdsim_clock_ns(*this)); }
  /// As lcdsim_run().
  template <class Body>
  void run(Body body, std::chrono::nanoseconds time) {
    check(lcdsim_run(
        *this, [](void* callable) { (*static_cast<Body*>(callable))(); }, &body,
        static_cast<std::uint64_t>(time.count())));
  }

  bool passed() const { return lcdsim_passed(*this); }
  std::string report() const { return lcdsim_report(*this); }
  std::string text(int row) const { return checked(lcdsim_text(*this, row)); }
  std::vector<std::uint32_t> ram(const char* name, std::size_t address, std::size_t count) const {
    std::vector<std::uint32_t> values(count);
    check(lcdsim_ram(*this, name, address, values.data(), count));
    return values;
  }
  /// As 0xRRGGBB.
  std::uint32_t dot(int x, int y) const {
    int width = 0, height = 0;
    const std::uint8_t* const dots = checked(lcdsim_dots(*this, &width, &height));
    if (x < 0 || y < 0 || x >= width || y >= height)
      throw std::out_of_range("the dot is off the glass");
    const std::uint8_t* const colour = dots + std::ptrdiff_t{3} * (y * width + x);
    return static_cast<std::uint32_t>(colour[0] << 16 | colour[1] << 8 | colour[2]);
  }
  std::vector<Finding> findings() const {
    const lcdsim_finding* list = nullptr;
    std::vector<Finding> copies(lcdsim_findings(*this, &list));
    for (Finding& copy : copies) {
      copy = {list->rule, list->severity, list->count, list->message};
      const lcdsim_place* places = nullptr;
      const std::size_t count = lcdsim_origin(*this, list, &places);
      copy.origin.assign(places, places + count);
      ++list;
    }
    return copies;
  }
  std::vector<Margin> margins() const {
    const lcdsim_margin* list = nullptr;
    std::vector<Margin> copies(lcdsim_margins(*this, &list));
    for (Margin& copy : copies) {
      copy = {list->rule, list->worst_ns, list->limit_ns};
      ++list;
    }
    return copies;
  }

  void save(const std::string& format, const std::string& path) const {
    check(lcdsim_save(*this, format.c_str(), path.c_str()));
  }
  void view() { check(lcdsim_view(*this)); }

 protected:
  explicit Lcd(lcdsim_display* opened) : display_(checked(opened), lcdsim_close) {}

 private:
  static int check(int status) {
    if (status == LCDSIM_ERROR) throw std::runtime_error(lcdsim_error());
    return status;
  }
  template <class T>
  static T* checked(T* pointer) {
    if (pointer == nullptr) throw std::runtime_error(lcdsim_error());
    return pointer;
  }

  std::unique_ptr<lcdsim_display, void (*)(lcdsim_display*)> display_;
};

}  // namespace lcdsim
