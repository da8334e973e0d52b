#pragma once

#include "soc.hpp"

namespace lcdsim::mcu::stm32 {

/// A stream of an F4's DMA controller, or a channel of an F1's. It answers a request at once.
class Stream {
 public:
  enum Event : std::uint8_t { fifo_error = 1, complete = 2, half = 4, error = 8 };
  struct Job {
    Word peripheral, memory, count, channel;
    Word peripheral_size, memory_size;
    bool increments_memory, increments_peripheral, is_circular, from_memory, is_memory_to_memory;
    /// Through an F4's FIFO, the data is a stream of bytes that each side cuts into its own size.
    /// Otherwise each item is cut off, or filled with zeros.
    bool packs = false;

    /// How far the memory's address moves for an item.
    Word stride() const { return !increments_memory ? 0 : packs ? peripheral_size : memory_size; }
  };

  Stream(Soc& soc, int its_controller, int its_index, std::function<void()> on_event)
      : controller(its_controller), index(its_index), soc_(soc), on_event_(std::move(on_event)) {}

  void start(const Job& wanted, Cycle at);
  void stop();
  /// One item, from memory or to it.
  Word pull(Cycle at);
  void push(Word value, Cycle at);
  /// Items until the next flag is set.
  Word until_event() const { return left > job.count / 2 ? left - job.count / 2 : left; }

  const int controller, index;
  Job job{};
  bool is_on = false;
  Word left = 0, events = 0;
  Cause cause;

 private:
  Word memory_address() const;
  bool write(Word address, Word size, Word value, Cycle at);
  const std::uint8_t* readable(Word address, Word size) const;
  void fail(Word address, Cycle at);
  void count(Cycle at, bool has_worked);
  void copy_one(Cycle at);

  Soc& soc_;
  std::function<void()> on_event_;
  std::uint64_t fifo_ = 0;  ///< the bytes on their way to memory
  Word fifo_size_ = 0;
  Alarm next_copy_{[this](Cycle at) { copy_one(at); }, &cause};
};

/// A peripheral's line to the DMA, such as SPI1_TX.
class DmaRequest {
 public:
  DmaRequest(Soc& soc, const Block& block, std::string_view line, Word data_offset);

  /// The one that is set up to answer it and has items left, or null.
  Stream* stream() const;

 private:
  Soc& soc_;
  Word data_register_;
  bool sends_;
  std::vector<DmaRoute> routes_;
};

}  // namespace lcdsim::mcu::stm32
