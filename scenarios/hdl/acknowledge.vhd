-- Scans an I2C bus until an ST7032 acknowledges, and greets it. The display pulls both lines up.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.lcdsim.all;

entity acknowledge is
end entity;

architecture bench of acknowledge is
  constant QUARTER : time := 2.5 us;  -- of a bit at 100 kHz
  signal scl, sda : std_logic := 'Z';
begin
  lcd : entity work.lcdsim_st7032 port map (scl => scl, sda => sda);

  process
    type bytes is array (natural range <>) of natural;
    constant START_UP : bytes := (16#39#, 16#14#, 16#74#, 16#54#, 16#6f#, 16#0c#);
    variable address : natural := 16#37#;
    variable is_acknowledged : boolean := false;

    procedure set(signal line : out std_logic; level : std_logic; quarters : natural := 1) is
    begin
      wait for quarters * QUARTER;
      if level = '0' then line <= '0'; else line <= 'Z'; end if;
    end;

    procedure transfer(values : bytes) is
      variable bits : unsigned(8 downto 0);
    begin
      set(sda, '0', 2);
      set(scl, '0', 2);
      for index in values'range loop
        bits := to_unsigned(values(index), 8) & '1';
        for n in bits'range loop
          set(sda, bits(n));
          set(scl, '1');
          set(scl, '0', 2);
          is_acknowledged := sda = '0';
        end loop;
      end loop;
      set(sda, '0');
      set(scl, '1');
      set(sda, '1', 2);
    end;
  begin
    wait for 40 ms;
    while not is_acknowledged loop
      assert address < 127 report "nothing acknowledges" severity failure;
      address := address + 1;
      transfer((0 => 2 * address));
    end loop;
    for n in START_UP'range loop
      transfer((2 * address, 16#00#, START_UP(n)));
      if n = 4 then wait for 200 ms; end if;  -- for the follower
    end loop;
    transfer((2 * address, 16#40#, character'pos('H'), character'pos('i')));
    report integer'image(address) & " shows '" & lcdsim_text("lcd", 0) & "'";
    wait;
  end process;
end architecture;
