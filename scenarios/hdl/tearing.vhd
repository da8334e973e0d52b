-- Waits for an ST7789V's TE, and fills the screen behind the scan on a 16-bit bus.
library ieee;
use ieee.std_logic_1164.all;
use work.lcdsim.all;

entity tearing is
end entity;

architecture bench of tearing is
  signal wr : std_logic := '1';
  signal dc, te : std_logic := '0';
  signal db : std_logic_vector(15 downto 0) := (others => '0');
begin
  lcd : entity work.lcdsim_st7789v
    generic map (SETTINGS => "bus=8080-16", DB_WIDTH => 16)
    port map (dc => dc, wr => wr, db => db, te => te);

  process
    variable rose_at : time;

    procedure write(is_data : std_logic; value : std_logic_vector(15 downto 0)) is
    begin
      dc <= is_data;
      db <= value;
      wr <= '0' after 10 ns, '1' after 45 ns;
      wait for 70 ns;
    end;
  begin
    wait for 120 ms;
    write('0', x"0001");  -- SWRESET
    wait for 120 ms;
    write('0', x"0011");  -- SLPOUT
    wait for 120 ms;
    write('0', x"0021");  -- INVON, for an IPS panel
    write('0', x"003a");  -- COLMOD
    write('1', x"0055");
    write('0', x"0035");  -- TEON
    write('1', x"0000");

    wait until rising_edge(te);
    rose_at := now;
    wait until rising_edge(te);
    report "a frame takes " & integer'image((now - rose_at) / 1 us) & " us";
    write('0', x"002c");  -- RAMWR
    for pixel in 1 to 240 * 320 loop
      write('1', x"f800");
    end loop;
    write('0', x"0029");  -- DISPON
    wait for 40 ms;
    assert lcdsim_dot("lcd", 239, 319) = x"fb0000" report "the last dot is not red" severity failure;
    wait;
  end process;
end architecture;
