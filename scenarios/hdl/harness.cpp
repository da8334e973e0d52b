// Clocks board.v under `verilator --cc`.

#include <Vboard.h>

int main() {
  VerilatedContext context;
  Vboard board(&context);
  for (board.eval(); board.done == 0; board.eval()) {
    context.timeInc(500);  // in the precision of board.v, 1 ns
    board.clk ^= 1;
  }
  board.final();
}
