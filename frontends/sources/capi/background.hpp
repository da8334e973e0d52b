#pragma once

#include <deque>

#include <lcdsim/buses/spi/spi_port.hpp>
#include <lcdsim/frontends/core/source_lines/call_stack.hpp>
#include <lcdsim/models/core/host.hpp>

#include "lcdsim.h"
#include "memory_controller.hpp"

namespace lcdsim::capi {

/// The most that SpiPort::write() is given at a time.
constexpr std::size_t words_in_a_burst = 8192;

/// A write that goes on while the driver does other things. The word that is on the bus is made on
/// a driver of its own, and its edges are then played one by one among the program's.
class Background : private Link {
 public:
  ~Background() override = default;

  /// Goes on until then, or until it has ended. Returns how it ended.
  std::optional<lcdsim_status> play(Driver& bus, Time until);

  const lcdsim_transfer& transfer() const { return transfer_; }
  PinSet pins() const { return pins_; }
  /// With the one that is on the bus.
  std::size_t words_left() const { return transfer_.count - next_ + (steps_.empty() ? 0 : 1); }
  /// The first word that the program changed before it was read; told once.
  std::optional<std::size_t> take_changed_word() { return std::exchange(changed_word_, {}); }
  const CallStack& started_by() const { return started_by_; }

 protected:
  Background(const lcdsim_transfer& transfer, PinSet pins);

  /// Puts the next part on `driver`; or says how the transfer has ended.
  virtual std::optional<lcdsim_status> go_on(Driver& driver) = 0;
  /// A fast path, for whole words that end by then.
  virtual void stream(Driver& /*bus*/, Time /*until*/) {}

  int bits() const { return transfer_.bits; }
  std::size_t unsent() const { return transfer_.count - next_; }
  Span<std::uint32_t> take_words(std::size_t count);
  template <class Write>
  void send_bursts(std::size_t max_words, Write&& write) {
    for (std::size_t left = std::min(max_words, unsent()), part = 0; left > 0; left -= part)
      write(take_words(part = std::min(left, words_in_a_burst)));
  }
  Driver& own_driver() { return driver_; }
  /// The pins that were high when the last part last sampled them.
  PinSet sampled() const { return sampled_; }

 private:
  struct Step {
    Time at;
    std::optional<Levels> levels;  ///< or else it samples
  };

  void send(Span<Edge> edges) override;
  void send(const Burst& burst) override;
  Levels sense(Time now, PinSet sampled) override;

  lcdsim_transfer transfer_;
  PinSet pins_, sampled_;
  CallStack started_by_ = CallStack::here();
  Driver driver_{*this, {}};
  std::deque<Step> steps_;
  std::size_t word_size_, next_ = 0, fetched_ = 0;
  std::vector<char> copy_;  ///< of the buffer at the start, or as it was read
  Words words_;
  std::optional<std::size_t> changed_word_;
};

class SpiBackground final : public Background {
 public:
  SpiBackground(const lcdsim_transfer& transfer, const SpiPort& port)
      : Background(transfer, Pin::SCL | Pin::SDA), port_(port) {}

 private:
  std::optional<lcdsim_status> go_on(Driver& driver) override {
    if (unsent() == 0) return LCDSIM_OK;
    port_.write(driver, take_words(1), bits());
    return std::nullopt;
  }
  void stream(Driver& bus, Time until) override {
    send_bursts((until - bus.now()) / (bits() * port_.period),
                [&](auto words) { port_.write(bus, words, bits()); });
  }

  SpiPort port_;
};

class I2cBackground final : public Background {
 public:
  I2cBackground(const lcdsim_transfer& transfer, I2cMaster& like, std::uint8_t address)
      : Background(transfer, Pin::SCL | Pin::SDA),
        master_(own_driver(), like.timing().limits()),
        address_(address) {
    master_.timing() = like.timing();
    master_.stopped_at() = like.stopped_at();
  }

 private:
  std::optional<lcdsim_status> go_on(Driver& /*driver*/) override {
    if (status_) return status_;
    if (!master_.is_in_transfer()) {
      master_.start(address_, false);
    } else if (sampled().has(Pin::SDA) || unsent() == 0) {
      status_ = sampled().has(Pin::SDA) ? LCDSIM_NACK : LCDSIM_OK;
      master_.stop();
    } else {
      master_.write(static_cast<std::uint8_t>(take_words(1)[0]));
    }
    return std::nullopt;
  }

  I2cMaster master_;
  std::uint8_t address_;
  std::optional<lcdsim_status> status_;
};

class ParallelBackground final : public Background {
 public:
  ParallelBackground(const lcdsim_transfer& transfer, const MemoryController& controller,
                     unsigned address)
      : Background(transfer, controller.pins()), controller_(controller), address_(address) {}

 private:
  std::optional<lcdsim_status> go_on(Driver& driver) override {
    if (unsent() == 0) return LCDSIM_OK;
    controller_.write(driver, address_, take_words(1)[0]);
    return std::nullopt;
  }
  void stream(Driver& bus, Time until) override {
    send_bursts((until - bus.now()) / controller_.write_cycle(),
                [&](auto words) { controller_.write_many(bus, address_, words); });
  }

  MemoryController controller_;
  unsigned address_;
};

}  // namespace lcdsim::capi
