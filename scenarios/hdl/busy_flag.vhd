-- A bench that polls an ST7066U's busy flag before each byte, and checks the text.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.lcdsim.all;

entity busy_flag is
  generic (POLLS : boolean := true);
end entity;

architecture bench of busy_flag is
  signal rs, rw, e : std_logic := '0';
  signal db : std_logic_vector(7 downto 0) := (others => 'Z');
begin
  lcd : entity work.lcdsim_st7066u
    generic map (SETTINGS => "osc=slow png=lcd.png")
    port map (rs => rs, rw => rw, e => e, db => db);

  process
    constant GREETING : string := "Polled!";
    variable busy : std_logic;

    procedure strobe is
    begin
      wait for 1 us;
      e <= '1';
      wait for 1 us;
      busy := db(7);
      e <= '0';
      wait for 2 us;
    end;

    procedure write(is_data : std_logic; byte : natural) is
    begin
      rs <= '0';
      rw <= '1';
      db <= (others => 'Z');
      loop
        strobe;
        exit when busy = '0' or not POLLS;
      end loop;
      rs <= is_data;
      rw <= '0';
      db <= std_logic_vector(to_unsigned(byte, 8));
      strobe;
    end;
  begin
    wait for 40 ms;
    write('0', 16#38#);
    write('0', 16#0c#);
    write('0', 16#01#);
    for index in GREETING'range loop
      write('1', character'pos(GREETING(index)));
    end loop;
    assert lcdsim_text("lcd", 0) = "Polled!         " report lcdsim_text("lcd", 0) severity failure;
    wait;
  end process;
end architecture;
