#include "fsmc.hpp"

namespace lcdsim::mcu::stm32 {
namespace {

constexpr Word BTR = 4, BWTR = 0x104;
// Their offsets are those of the first bank. BWTR has the fields of BTR.
constexpr Field MBKEN{0, 0}, MUXEN{0, 1}, MTYP{0, 3, 2}, MWID{0, 5, 4}, FACCEN{0, 6}, BURSTEN{0, 8},
    WREN{0, 12}, EXTMOD{0, 14}, ASYNCWAIT{0, 15};
constexpr Field ADDSET{BTR, 3, 0}, ADDHLD{BTR, 7, 4}, DATAST{BTR, 15, 8}, BUSTURN{BTR, 19, 16},
    ACCMOD{BTR, 29, 28};
enum class MemoryType : std::uint8_t { Sram, Psram, Nor };
enum class AccessMode : std::uint8_t { A, B, C, D };
/// RM0090, 36.5.6 has no gap between two writes, but does not say whether NE takes a cycle.
constexpr Cycles between_writes{0, 0, 1};
constexpr Cycle after_a_read = 1;

Word bank_of(Word address) { return bits(address, 27, 26); }
AccessMode mode_of(Word control, Word timing) {
  // Mode 1 has the strobes of mode B.
  return EXTMOD.is_in(control) ? static_cast<AccessMode>(ACCMOD.in(timing)) : AccessMode::B;
}
/// BUSTURN, which in mode D follows every access (RM0090, 36.5.6).
Cycle gap_of(Word control, Word timing) {
  return mode_of(control, timing) == AccessMode::D ? BUSTURN.in(timing) : 0;
}
Word bytes_of(Word control) { return MWID.in(control) % 2 + 1; }

/// An F1 counts each phase from 1. Its read strobe is a cycle longer, and lasts two more after the
/// sample.
constexpr Fsmc::Phases f1_phases{1, 3, 2};
/// An F4 needs the data a cycle before the strobe ends (DS8626, Table 75).
constexpr Fsmc::Phases f4_phases{0, 0, 1};

}  // namespace

const Version fsmc_f1{make<Fsmc, f1_phases>}, fsmc_f4{make<Fsmc, f4_phases>};

void Fsmc::reset(Cycle at) {
  soc_.catch_up(std::max(at, busy_until_), true);
  Peripheral::reset(at);
  for (Word bank = 0; bank < 4; ++bank) {
    stored(8 * bank) = bank == 0 ? 0x30DB : 0x30D2;
    stored(8 * bank + BTR) = stored(8 * bank + BWTR) = 0x0FFFFFFF;
  }
  pins_.put_out({at, {}, {}, false, false, false});
}

void Fsmc::write(Word offset, Word value, Cycle at) {
  stored(offset) = value;
  if (offset >= 0x60 && offset < 0x100) soc_.not_modelled(at, "the FSMC's NAND and PC Card banks");
}

Word Fsmc::control_for(Word address, Cycle at) {
  const Word control = stored(8 * bank_of(address));
  if (!MBKEN.is_in(control)) throw Fault{Fault::Data, address};
  const auto type = static_cast<MemoryType>(MTYP.in(control));
  if ((MUXEN.is_in(control) && type != MemoryType::Sram) || BURSTEN.is_in(control))
    soc_.not_modelled(at, "the FSMC's multiplexed or burst mode");
  if (ASYNCWAIT.is_in(control)) soc_.not_modelled(at, "the FSMC's wait input");
  if (type == MemoryType::Nor && !FACCEN.is_in(control))
    soc_.differs(at, "the FSMC gives a bus error for a NOR flash without FACCEN");
  pins_.write_strobe().check_switched(at);
  if (!drives_display()) soc_.not_modelled(at, "memory on the FSMC");
  if (!first_address_) first_address_ = address;
  moved_ |= address ^ *first_address_;
  return control;
}

Cycle Fsmc::setup_of(Word control, Word timing) const {
  return ADDSET.in(timing) + phases_.least +
         (mode_of(control, timing) == AccessMode::D ? ADDHLD.in(timing) + phases_.least : 0);
}

std::map<Pin, Line> Fsmc::bus_lines(Protocol protocol) const {
  if (protocol != Protocol::I8080 || !first_address_) return {};
  const Word bank = bank_of(*first_address_), width = bytes_of(stored(8 * bank));
  std::map<Pin, Line> lines = pins_.lines(bank, width);
  for (Word index = 0; index < pins_.address().size(); ++index) {
    const Line pin = pins_.address()[index].pin();
    if (pin && bit(moved_ / width, index)) lines.emplace(Pin::DC, pin);
  }
  return lines;
}

FsmcPins::Place Fsmc::place_of(Word address) const {
  const Word bank = bank_of(address);
  return {bank, bits(address, 25, 0) / bytes_of(stored(8 * bank))};
}

void Fsmc::catch_up(Cycle at, bool with_pins) {
  if (with_pins || pins_.has_a_batch()) pins_.put_out_writes(at);
  if (!pins_.has_writes()) soc_.set_working(*this, false);
}

void Fsmc::write_memory(Word address, Word size, Word value, Cycle at) {
  const Word control = control_for(address, at), width = bytes_of(control);
  if (!WREN.is_in(control)) throw Fault{Fault::Data, address};
  const Word timing = stored(8 * bank_of(address) + (EXTMOD.is_in(control) ? BWTR : BTR));
  const Cycle setup = setup_of(control, timing), strobe = std::max(DATAST.in(timing), 1U);
  const Cycle gap = gap_of(control, timing);
  if (DATAST.in(timing) == 0) soc_.differs(at, "the FSMC's DATAST is 0, which is reserved");
  // A slower CPU would only have waited less.
  Cycle& slack = soc_.cpu.slack;
  if (free_at_ > at && slack > slack_) slack -= std::min(slack - slack_, free_at_ - at);
  const Cause cause = soc_.cause();
  for (Word done = 0; done < size; done += width) {
    const Word part = value >> 8 * done << 8 * (address % width);
    const Cycle start = soc_.ready_at =
        std::max(at, free_at_ + (busy_until_ <= at && gap == 0 ? 1 : 0));
    FsmcPins::Write cycle{start, setup, strobe, place_of(address + done), part, cause};
    busy_until_ = cycle.end();
    free_at_ = busy_until_ + (gap > 0 ? gap : soc_.cpu.estimate(between_writes));
    pins_.add(std::move(cycle));
  }
  slack_ = slack;
  turnaround_ = gap > 0 ? 0 : std::max(BUSTURN.in(timing), 1U);
  soc_.set_working(*this, true);
}

Word Fsmc::read_memory(Word address, Word size, Cycle at) {
  const Word control = control_for(address, at), width = bytes_of(control),
             timing = stored(8 * bank_of(address) + BTR);
  const Cycle setup = setup_of(control, timing),
              strobe = std::max(DATAST.in(timing), 1U) + phases_.longer_read;
  soc_.cpu.do_not_skip_loop();
  Word value = 0;
  for (Word done = 0; done < size; done += width) {
    const Cycle start = std::max(at, free_at_ + std::exchange(turnaround_, 0)),
                end = start + setup + strobe,
                sample = std::max(end - phases_.after_sample, start + setup);
    soc_.catch_up(start, true);
    const FsmcPins::Place place = place_of(address + done);
    pins_.put_out({start, place, {}, true, mode_of(control, timing) == AccessMode::B, false});
    pins_.put_out({start + setup, place, {}, true, true, false});
    value |= pins_.read(width, sample) << 8 * done;
    pins_.put_out({end, place, {}, false, false, false});
    soc_.ready_at = end;
    free_at_ = end + std::max(after_a_read, gap_of(control, timing));
  }
  return value >> 8 * (address % width) & ones(8 * size);
}

}  // namespace lcdsim::mcu::stm32
