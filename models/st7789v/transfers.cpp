// Writing the ST7789V's RAM, and reading RAM and registers.

#include <algorithm>

#include "controller.hpp"
#include "rules.hpp"

namespace lcdsim::st7789v {

bool Controller::uses_two_lanes() const {
  return setup().bus == Bus::Spi3 && !is_type_two_ && registers_.flag(SPI2EN, 0, 4);
}

Packing Controller::write_packing() const {
  return Packing::for_writes(registers_, count_bits(lines_.pixels), uses_two_lanes());
}

void Controller::begin_pixels(Time at) {
  const bool continues = command_->opcode == WRMEMC;
  if (continues && window_moved_) {
    checker().report(rules::window, at, "WRMEMC came without a RAMWR since the window was set");
  }
  check_window(registers_, at, checker());
  pointer_.configure(registers_);
  if (!continues || window_moved_) {
    pointer_.rewind();
    pixel_count_.begin(pointer_, write_packing().depth);
    update_frame_.reset();
    update_torn_ = false;
  }
  window_moved_ = false;
  traffic_.pixels_before = traffic_.pixels;
  unpacker_ = Unpacker(write_packing());
  // The RGB interface has RAM to itself.
  phase_ = rgb_settings_.to_ram ? Phase::DroppedPixels : Phase::Pixels;

  const int depth = unpacker_.packing().depth;
  auto* spi = std::get_if<SpiReceiver>(&receiver_);
  if (uses_two_lanes()) spi->use_two_lanes(depth == 18 ? 9 : 8);
  if (depth == 12 && spi == nullptr && (is_type_two_ || setup().bus == Bus::I8080Bits9)) {
    checker().report(rules::pixel_format, at, "this bus does not offer 12 bits a pixel");
  }
}

void Controller::rewind_pixels(Time at) {
  if (phase_ == Phase::Pixels) pixel_count_.end(unpacker_, at, checker());
  pointer_.rewind();
  update_frame_.reset();
  update_torn_ = false;
}

void Controller::count_traffic(Time began, Time at, std::uint64_t pixels) {
  if (traffic_.first == never) traffic_.first = traffic_.last = began;
  // The idle phase of the last clock or strobe belongs to the transfers, too.
  const Time gap = began - traffic_.last;
  traffic_.busy += at - began + std::min(gap, traffic_.shortest_gap);
  if (traffic_.last != traffic_.first) traffic_.shortest_gap = std::min(gap, traffic_.shortest_gap);
  traffic_.last = traffic_.drawn_at = at;
  traffic_.pixels += pixels;
}

void Controller::write_many(Word first, Time spacing, Span<std::uint32_t> values) {
  const Time length = first.at - first.began;
  const auto write_singly = [&](std::size_t count) {
    SpiReceiver::Target::write_many(first, spacing, values.first(count));
    values = values.from(count);
    first.began += static_cast<std::int64_t>(count) * spacing;
    first.at = first.began + length;
  };
  while (!values.empty() && !unpacker_.between_pixels()) write_singly(1);

  const Packing& packing = unpacker_.packing();
  const std::size_t bytes = packing.depth == 16 ? 2 : 3;
  std::array<Pixel, 128> pixels{};
  const std::size_t count = std::min(values.size() / bytes, pixels.size());
  if (packing.depth != 12 && count > 0 && traffic_.shortest_gap == spacing - length) {
    for (std::size_t index = 0; index < count; ++index) {
      const std::uint32_t* next = &values[index * bytes];
      pixels[index] = bytes == 2
                          ? packing.widen((next[0] & 0xFF) << 8 | (next[1] & 0xFF))
                          : (next[0] & 0xFC) << 10 | (next[1] & 0xFC) << 4 | (next[2] & 0xFC) >> 2;
    }
    const Time each = static_cast<std::int64_t>(bytes) * spacing;
    const Time all = static_cast<std::int64_t>(count) * each;
    count_traffic(first.began, first.at + all - spacing, count);
    pixel_count_.add(count);
    store(pointer_, {pixels.data(), count}, first.at + each - spacing, each,
          !registers_.flag(RAMCTRL, 1, 6));
    values = values.from(count * bytes);
    first.began += all;
    first.at += all;
  }
  write_singly(values.size());
}

void Controller::store(Pointer& pointer, Span<Pixel> pixels, Time first_at, Time spacing,
                       bool stops_at_end) {
  Time at = first_at;
  while (!pixels.empty() && !(stops_at_end && pointer.wrapped())) {
    scan_.catch_up(at, ram_);
    std::int64_t most = 1;
    if (pixels.size() > 1) {
      const std::int64_t before_scan = (scan_.next_event() - at - 1_ps) / spacing + 1;
      most = std::min(static_cast<std::int64_t>(pixels.size()), before_scan);
    }
    const Pointer::Run run = pointer.run(static_cast<int>(most));
    const bool one_row = std::abs(run.stride) == 1;
    bool row_told = false;
    for (int index = 0; run.address && index < run.length; ++index) {
      const int address = *run.address + index * run.stride;
      const Time written = at + index * spacing;
      if (!row_told && ram_.pixels[address] != pixels[index]) {
        scan_.touch(address / ram_columns);
        row_told = changed(address, written) && one_row;
      }
      ram_.pixels[address] = pixels[index];
      ram_.written[address] = written;
    }
    pointer.advance(run.length);
    pixels = pixels.from(run.length);
    at += run.length * spacing;
  }
}

/// Notes a torn frame. Returns false if another pixel of the same row still could tear one.
bool Controller::changed(int address, Time at) {
  const auto showing = scan_.showing(address / ram_columns);
  if (!showing || update_torn_ || !registers_.modes.on) return true;
  const int line = showing->line - glass_.first_row,
            column = address % ram_columns - glass_.first_column;
  if (line < 0 || line >= glass_.height) return true;
  if (column < 0 || column >= glass_.width || ram_.written[address] == never) return false;
  if (!update_frame_) update_frame_ = showing->frame;
  update_torn_ = showing->frame != *update_frame_;
  if (update_torn_)
    checker().report(rules::tearing, at, "the scan crossed a RAM write at line {}", line);
  return true;
}

bool Controller::is_mid_reply() const {
  const auto* spi = std::get_if<SpiReceiver>(&receiver_);
  return spi != nullptr && spi->has_reply();
}

int Controller::dummy_clocks(std::uint8_t opcode) const {
  if (opcode == RAMRD || opcode == RDMEMC) return ram_read_dummy_clocks_;
  const Command* known = find_command(opcode, is_v2_);
  const bool in_table_two = known != nullptr && known->in_table_two();
  return opcode == RDDID || opcode == RDDST || opcode == GSCAN || in_table_two ? 1 : 0;
}

bool Controller::is_read(std::uint8_t opcode) const {
  if (opcode == RAMRD || opcode == RDMEMC || !registers_.reply(opcode, 0).empty()) return true;
  // SPIRD turns the commands of table 2 into reads, all but the one that switches it off again.
  const Command* known = find_command(opcode, is_v2_);
  return std::holds_alternative<SpiReceiver>(receiver_) && registers_.flag(SPI2EN, 0, 0) &&
         known != nullptr && known->in_table_two() && opcode != SPI2EN;
}

void Controller::begin_reply(Time at) {
  const std::uint8_t opcode = command_->opcode;
  auto* spi = std::get_if<SpiReceiver>(&receiver_);
  reply_ = registers_.reply(opcode, scan_.line_at(at));
  for (std::size_t index = 0; index < command_->length(); ++index) {
    reply_.push_back(registers_.byte(opcode, index));
  }
  phase_ = Phase::Reply;
  if (opcode == RAMRD || opcode == RDMEMC) {
    phase_ = Phase::RamReply;
    unpacker_ = Unpacker(Packing::for_reads(registers_, count_bits(lines_.pixels)));
    bits_read_ = 0;
    check_window(registers_, at, checker());
    read_pointer_.configure(registers_);
    if (opcode == RAMRD || read_window_moved_) read_pointer_.rewind();
    read_window_moved_ = false;
  }
  dummy_pending_ = spi == nullptr;
  if (spi != nullptr) spi->start_reply(dummy_clocks(opcode));
}

std::optional<std::uint32_t> Controller::next_reply() const {
  if (phase_ != Phase::Reply && phase_ != Phase::RamReply) return std::nullopt;
  if (dummy_pending_) return 0;
  if (phase_ == Phase::Reply) {
    return index_ < reply_.size() ? std::optional<std::uint32_t>(reply_[index_]) : std::nullopt;
  }
  // A transfer may reach into the next pixel.
  std::uint64_t stream = 0;
  Pointer ahead = read_pointer_;
  for (int count = 0; count < 2; ++count, ahead.advance(1)) {
    const auto address = ahead.run(1).address;
    stream = stream << 18 | (address ? ram_.pixels[*address] : 0);
  }
  const std::uint32_t mask = unpacker_.packing().masks[index_ % 2];
  return deposit(static_cast<std::uint32_t>(stream >> (36 - bits_read_ - count_bits(mask))), mask);
}

StrobeReceiver::Reply Controller::reply(Time /*at*/, Register source) const {
  if (source == Register::Command) return {db0_17.spread(lines_.commands), {}};
  const bool from_ram = phase_ == Phase::RamReply;
  const std::uint32_t lines = from_ram ? lines_.pixels : lines_.commands;
  return {db0_17.spread(lines), db0_17.spread(deposit(next_reply().value_or(0), lines)), from_ram};
}

std::optional<std::uint8_t> Controller::reply_byte(Time /*at*/) const {
  const auto next = next_reply();
  return next ? std::optional(static_cast<std::uint8_t>(*next)) : std::nullopt;
}

void Controller::read_done(const Word& word) {
  transferred();
  if (word.target == Register::Data) return reply_taken(word.at);
  checker().report(rules::read_overrun.worded("read with D/C low",
                                              "raise D/C after the opcode, before RD falls"),
                   word.at, "the chip has no register to read with D/C low; the model gives 0");
}

void Controller::reply_taken(Time at) {
  const auto value = next_reply();
  if (!value) {
    return checker().report(rules::read_overrun, at, "{} has no more to give",
                            command_ != nullptr ? command_->name : "a chip without a command");
  }
  checker().log(
      at, [&] { return dummy_pending_ ? "  dummy read" : fmt::format("  read {:02X}h", *value); });
  if (std::exchange(dummy_pending_, false)) return;
  if (phase_ == Phase::RamReply) bits_read_ += count_bits(unpacker_.packing().masks[index_ % 2]);
  ++index_;
  if (bits_read_ < 18) return;
  bits_read_ -= 18;
  read_pointer_.advance(1);
}

}  // namespace lcdsim::st7789v
