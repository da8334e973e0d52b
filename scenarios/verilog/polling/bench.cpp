// The Verilog master that polls the busy flag. A pad joins its three data ports to the display.

#include <iostream>

#include <Vpolling_master.h>
#include <lcdsim/systemc.hpp>

using namespace sc_core;

int sc_main(int /*argc*/, char* /*argv*/[]) {
  sc_clock clk("clk", 20, SC_NS);
  sc_signal<bool> rs("rs"), rw("rw"), e("e"), db_oe("db_oe"), done("done");
  sc_signal<std::uint32_t> db_in("db_in"), db_out("db_out");

  Vpolling_master master("master");
  master.clk(clk);
  master.rs(rs);
  master.rw(rw);
  master.e(e);
  master.db_in(db_in);
  master.db_out(db_out);
  master.db_oe(db_oe);
  master.done(done);

  lcdsim::Pad<8, std::uint32_t> pad("pad");
  pad.out(db_out);
  pad.enable(db_oe);
  pad.in(db_in);

  lcdsim::St7066u lcd("lcd",
                      lcdsim::Setup("st7066u-16x2").set("osc", "slow").set("strict", "true"));
  lcd.rs(rs);
  lcd.rw(rw);
  lcd.e(e);
  lcd.db(pad.wire);

  while (!done) sc_start(1, SC_MS);
  std::cout << lcd.text()[0] << '\n';
  return lcd.verdict().passed() ? 0 : 1;
}
