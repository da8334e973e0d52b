// The Verilog master, compiled by Verilator, drives a display at its pins.

#include <iostream>

#include <lcdsim/systemc.hpp>

#ifdef HASTY
#include <Vhasty_master.h>
using Master = Vhasty_master;
#else
#include <Vlcd_master.h>
using Master = Vlcd_master;
#endif

using namespace sc_core;

int sc_main(int /*argc*/, char* /*argv*/[]) {
  sc_clock clk("clk", 20, SC_NS);
  sc_signal<bool> rs("rs"), e("e"), done("done");
  sc_signal<std::uint32_t> db("db");

  Master master("master");
  master.clk(clk);
  master.rs(rs);
  master.e(e);
  master.db(db);
  master.done(done);

  lcdsim::St7066u lcd("lcd");
  lcd.rs(rs);
  lcd.e(e);
  lcd.db(db);

  while (!done) sc_start(1, SC_MS);
  std::cout << lcd.text()[0] << '\n';
  return lcd.verdict().passed() ? 0 : 1;
}
