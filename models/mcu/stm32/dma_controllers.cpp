// The registers of the two DMA controllers.

#include <deque>

#include "dma.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

class Dma : public Peripheral {
 public:
  /// An event's bit among a stream's flags, and the enable of its interrupt.
  struct Flag {
    Stream::Event event;
    Word mask;
    Field enable;
  };
  struct Layout {
    Word first_control, stride, ifcr;
    /// Of each stream's flags, counted on through the status registers.
    std::array<unsigned, 8> places;
    Span<Flag> flags;
    Word any_flag;       ///< that stands for all of a stream's
    bool stays_enabled;  ///< once a transfer is complete
  };

  Dma(Soc& soc, const Block& its, const Layout& layout) : Peripheral(soc, its), layout_(layout) {
    const int number = block.name.back() - '0';
    for (int index = 0; index < static_cast<int>(block.interrupts.size()); ++index)
      soc.streams[number - 1][index] =
          &streams_.emplace_back(soc, number, index, [this, index] { update(streams_[index]); });
  }

  void reset(Cycle at) override {
    Peripheral::reset(at);
    for (Stream& stream : streams_) {
      stream.stop();
      stream.events = stream.left = 0;
      update(stream);
    }
  }

  Word read(Word offset, Cycle /*at*/) override {
    Word flags = 0;
    for (const Stream& stream : streams_) {
      if (stream.events != 0 && offset == isr_of(stream)) flags |= spread(stream, stream.events);
      if (offset != control_of(stream) + NDTR) continue;
      if (stream.is_on) soc_.cpu.do_not_skip_loop();
      return stream.left;
    }
    return flags | stored(offset);
  }

  void write(Word offset, Word value, Cycle at) override {
    for (Stream& stream : streams_) {
      const Word control = control_of(stream);
      if (offset == isr_of(stream) + layout_.ifcr) {
        for (const Flag& each : layout_.flags) {
          if ((value & spread(stream, each.event)) != 0) stream.events &= ~each.event;
        }
      } else if (offset == control) {
        write_control(stream, value, at);
        soc_.reevaluate(at);
      } else if (offset > control && offset < control + layout_.stride) {
        write_setting(stream, offset - control, value, at);
      }
      update(stream);
    }
  }

  bool drives_display() const override { return true; }

 protected:
  // These, and the fields of a stream, count from its control register.
  static constexpr Word CR = 0, NDTR = 4, PAR = 8, MAR = 0x0C;
  static constexpr Field EN{CR, 0}, NDT{NDTR, 15, 0};

  virtual std::string name_of(const Stream& stream) const = 0;
  virtual void write_control(Stream& stream, Word value, Cycle at) = 0;

  Word control_of(const Stream& stream) const {
    return layout_.first_control + layout_.stride * stream.index;
  }
  Word& own(const Stream& stream, Word offset) { return stored(control_of(stream) + offset); }
  Word own(const Stream& stream, Field field) { return field.in(own(stream, field.offset)); }
  static Word bytes_in(Word size) { return 1U << std::min(size, 2U); }

  virtual void write_setting(Stream& stream, Word offset, Word value, Cycle at) {
    if (own(stream, EN) == 0) {
      own(stream, offset) = value;
      if (offset == NDTR) stream.left = NDT.in(value);
    } else if (value != (offset == NDTR ? stream.left : own(stream, offset))) {
      soc_.differs(at, "{} ignored a new count or address, as it was still enabled",
                   name_of(stream));
    }
  }

  void start(Stream& stream, const Stream::Job& job, Cycle at) {
    if (job.memory % job.memory_size != 0 || job.peripheral % job.peripheral_size != 0)
      soc_.differs(at, "{} has an address that is not aligned to its size", name_of(stream));
    if (job.is_memory_to_memory && job.is_circular)
      soc_.differs(at, "{} copies memory in circular mode, which its manual forbids",
                   name_of(stream));
    if (!job.is_memory_to_memory && job.increments_peripheral)
      soc_.not_modelled(at, "the DMA's PINC for a peripheral's requests");
    stream.start(job, at);
  }

  std::deque<Stream> streams_;

 private:
  Word isr_of(const Stream& stream) const { return layout_.places[stream.index] / 32 * 4; }
  /// Events as the status register has them.
  Word spread(const Stream& stream, Word events) const {
    Word flags = 0;
    for (const Flag& each : layout_.flags)
      flags |= (events & each.event) != 0 ? each.mask | layout_.any_flag : 0;
    return flags << layout_.places[stream.index] % 32;
  }

  void update(const Stream& stream) {
    if (!stream.is_on && (!layout_.stays_enabled || (stream.events & Stream::error) != 0))
      own(stream, CR) &= ~EN.mask;
    const auto interrupts = [&](const Flag& each) {
      return (stream.events & each.event) != 0 && own(stream, each.enable) != 0;
    };
    set_interrupt(stream.index,
                  std::any_of(layout_.flags.begin(), layout_.flags.end(), interrupts));
  }

  const Layout layout_;
};

/// RM0008, 13.4.
class DmaChannels final : public Dma {
  static constexpr Field TCIE{CR, 1}, HTIE{CR, 2}, TEIE{CR, 3}, DIR{CR, 4}, CIRC{CR, 5},
      PINC{CR, 6}, MINC{CR, 7}, PSIZE{CR, 9, 8}, MSIZE{CR, 11, 10}, MEM2MEM{CR, 14};
  static constexpr Word GIF = 1, TCIF = 2, HTIF = 4, TEIF = 8;
  static constexpr Flag flags[] = {
      {Stream::complete, TCIF, TCIE}, {Stream::half, HTIF, HTIE}, {Stream::error, TEIF, TEIE}};

 public:
  DmaChannels(Soc& soc, const Block& its)
      : Dma(soc, its, {8, 0x14, 4, {0, 4, 8, 12, 16, 20, 24}, flags, GIF, true}) {}

 private:
  std::string name_of(const Stream& stream) const override {
    return fmt::format("{}'s channel {}", block.name, stream.index + 1);
  }

  void write_control(Stream& stream, Word value, Cycle at) override {
    own(stream, CR) = value;
    if (!EN.is_in(value)) return stream.stop();
    if (stream.is_on) return;
    start(stream,
          {own(stream, PAR), own(stream, MAR), stream.left, 0, bytes_in(PSIZE.in(value)),
           bytes_in(MSIZE.in(value)), MINC.is_in(value), PINC.is_in(value), CIRC.is_in(value),
           DIR.is_in(value), MEM2MEM.is_in(value)},
          at);
  }
};

/// RM0090, 10.3.10 to 10.3.12 and 10.5.
class DmaStreams final : public Dma {
  static constexpr Word FCR = 0x14;
  static constexpr Field TEIE{CR, 2}, HTIE{CR, 3}, TCIE{CR, 4}, PFCTRL{CR, 5}, DIR{CR, 7, 6},
      CIRC{CR, 8}, PINC{CR, 9}, MINC{CR, 10}, PSIZE{CR, 12, 11}, MSIZE{CR, 14, 13}, PINCOS{CR, 15},
      PL{CR, 17, 16}, DBM{CR, 18}, CT{CR, 19}, PBURST{CR, 22, 21}, MBURST{CR, 24, 23},
      CHSEL{CR, 27, 25};
  static constexpr Field FTH{FCR, 1, 0}, DMDIS{FCR, 2}, FEIE{FCR, 7};
  static constexpr Field protected_while_running =
      PFCTRL | DIR | PINC | MINC | PSIZE | MSIZE | PINCOS | PL | DBM | CT | PBURST | MBURST | CHSEL;
  enum Direction : std::uint8_t { from_memory = 1, memory_to_memory = 2 };
  static constexpr Word FEIF = 1, TEIF = 8, HTIF = 0x10, TCIF = 0x20;
  static constexpr Flag flags[] = {{Stream::complete, TCIF, TCIE},
                                   {Stream::half, HTIF, HTIE},
                                   {Stream::error, TEIF, TEIE},
                                   {Stream::fifo_error, FEIF, FEIE}};

 public:
  DmaStreams(Soc& soc, const Block& its)
      : Dma(soc, its, {0x10, 0x18, 8, {0, 6, 16, 22, 32, 38, 48, 54}, flags, 0, false}) {}

  void reset(Cycle at) override {
    Dma::reset(at);
    for (const Stream& stream : streams_) own(stream, FCR) = 0x21;
  }

 private:
  std::string name_of(const Stream& stream) const override {
    return fmt::format("{}'s stream {}", block.name, stream.index);
  }

  void write_setting(Stream& stream, Word offset, Word value, Cycle at) override {
    if (offset != FCR || own(stream, EN) == 0) return Dma::write_setting(stream, offset, value, at);
    own(stream, FCR) = merged(own(stream, FCR), FEIE.mask, value);
  }

  void write_control(Stream& stream, Word value, Cycle at) override {
    Word& control = own(stream, CR);
    if (stream.is_on && EN.is_in(value) && protected_while_running.is_in(control ^ value))
      soc_.differs(at, "{} ignored a new set-up, as it was still enabled", name_of(stream));
    control = stream.is_on ? merged(value, protected_while_running.mask, control) : value;
    if (!EN.is_in(value) && stream.is_on) stream.events |= Stream::complete;
    if (!EN.is_in(value)) return stream.stop();
    if (!stream.is_on) enable(stream, control, at);
  }

  void enable(Stream& stream, Word control, Cycle at) {
    const bool copies = (DIR.in(control)&memory_to_memory) != 0,
               has_fifo = copies || own(stream, DMDIS) != 0;
    const Word peripheral_size = bytes_in(PSIZE.in(control)),
               memory_size = has_fifo ? bytes_in(MSIZE.in(control)) : peripheral_size,
               count = stream.left != 0 ? stream.left : own(stream, NDT);
    if ((stream.events & (Stream::complete | Stream::error)) != 0)
      soc_.differs(at,
                   "{} was enabled before its TCIF and TEIF were cleared, which its manual forbids",
                   name_of(stream));
    if (count == 0)
      soc_.differs(at, "{} was enabled with an NDTR of 0, so it stays enabled and moves nothing",
                   name_of(stream));
    if (count * peripheral_size % memory_size != 0)
      soc_.differs(at, "{}'s NDTR does not fill the last item of its MSIZE", name_of(stream));
    if (DBM.is_in(control)) soc_.not_modelled(at, "the DMA's double buffer");
    if (PFCTRL.is_in(control)) soc_.not_modelled(at, "a peripheral that controls the DMA's flow");
    if (has_fifo && !copies && (PINCOS | PBURST).is_in(control))
      soc_.not_modelled(at, "the DMA's bursts to a peripheral");

    const Word burst = MBURST.in(control), threshold = 4 * (own(stream, FTH) + 1);
    if (has_fifo && burst != 0 && threshold % (memory_size << (burst + 1)) != 0) {
      stream.events |= Stream::fifo_error;
      return soc_.report(mcu_rules::dma_error.worded("the DMA's burst does not fit its FIFO",
                                                     "make FTH a whole number of bursts"),
                         at, "{} has a threshold of {} bytes and bursts of {}, so it did not start",
                         name_of(stream), threshold, memory_size << (burst + 1));
    }
    if (copies && stream.controller == 1) {
      stream.events |= Stream::error;
      return soc_.report(mcu_rules::dma_error.worded("DMA1 cannot copy memory", "use DMA2"), at,
                         "{} was set to copy from memory to memory", name_of(stream));
    }
    start(stream,
          {own(stream, PAR), own(stream, MAR), count, CHSEL.in(control), peripheral_size,
           memory_size, MINC.is_in(control), PINC.is_in(control), CIRC.is_in(control),
           (DIR.in(control)&from_memory) != 0, copies, memory_size != peripheral_size},
          at);
  }
};

}  // namespace

const Version dma_channels{make<DmaChannels>, "ISR IFCR"},
    dma_streams{make<DmaStreams>, "LISR HISR LIFCR HIFCR"};

}  // namespace lcdsim::mcu::stm32
