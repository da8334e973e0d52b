-- lcdsim's displays as entities, for GHDL and VHDL-93 or later. See docs/hdl.md.
--
--   lcd : entity work.lcdsim_st7066u
--     generic map (SETTINGS => "osc=slow png=lcd.png")
--     port map (rs => rs, rw => rw, e => e, db => db);
--
-- DISPLAY is a name of `lcdsim list`, and SETTINGS are NAME=VALUE pairs as for lcdsim_open().
-- Ports that the bus does not need may be left open.

-- The functions of hdl.hpp and ghdl.cpp. A bench has no use for them.
library ieee;
use ieee.std_logic_1164.all;

package lcdsim_foreign is
  type int64 is range 0 to 2 ** 62;
  -- GHDL passes an array of a fixed length as a plain pointer.
  subtype c_string is string(1 to 4096);
  type c_pointer is access c_string;
  subtype all_lines is std_logic_vector(46 downto 0);
  subtype output_lines is std_logic_vector(26 downto 0);
  type output_pointer is access output_lines;

  impure function hdl_open(scope, family, display, settings : c_string) return integer;
  impure function hdl_find(name : c_string) return integer;
  impure function hdl_severity(id : integer) return integer;
  impure function hdl_message(id : integer) return c_pointer;
  impure function hdl_text(id : integer; at : int64; row : integer) return c_pointer;
  impure function hdl_dot(id : integer; at : int64; x, y : integer) return integer;
  impure function hdl_errors(id : integer; at : int64) return integer;
  impure function hdl_passed(id : integer; at : int64) return integer;
  impure function ghdl_step(id : integer; at : time; wires : all_lines) return time;
  impure function ghdl_output(id : integer) return output_pointer;
  procedure ghdl_finish_at_the_end(one_ps : time);

  attribute foreign of hdl_open : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_open";
  attribute foreign of hdl_find : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_find";
  attribute foreign of hdl_severity : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_severity";
  attribute foreign of hdl_message : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_message";
  attribute foreign of hdl_text : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_text";
  attribute foreign of hdl_dot : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_dot";
  attribute foreign of hdl_errors : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_errors";
  attribute foreign of hdl_passed : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_hdl_passed";
  attribute foreign of ghdl_step : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_ghdl_step";
  attribute foreign of ghdl_output : function is "VHPIDIRECT liblcdsim.so.1 lcdsim_ghdl_output";
  attribute foreign of ghdl_finish_at_the_end : procedure is "VHPIDIRECT liblcdsim.so.1 lcdsim_ghdl_finish_at_the_end";

  function to_c(text : string) return c_string;
  function from_c(text : c_string) return string;
  impure function now_ps return int64;
  -- Reports the instance's new findings.
  procedure tell(id : integer);
end package;

package body lcdsim_foreign is
  -- The language needs these bodies, and GHDL ignores them.
  impure function hdl_open(scope, family, display, settings : c_string) return integer is
  begin return 0; end;
  impure function hdl_find(name : c_string) return integer is
  begin return 0; end;
  impure function hdl_severity(id : integer) return integer is
  begin return 0; end;
  impure function hdl_message(id : integer) return c_pointer is
  begin return null; end;
  impure function hdl_text(id : integer; at : int64; row : integer) return c_pointer is
  begin return null; end;
  impure function hdl_dot(id : integer; at : int64; x, y : integer) return integer is
  begin return 0; end;
  impure function hdl_errors(id : integer; at : int64) return integer is
  begin return 0; end;
  impure function hdl_passed(id : integer; at : int64) return integer is
  begin return 0; end;
  impure function ghdl_step(id : integer; at : time; wires : all_lines) return time is
  begin return at; end;
  impure function ghdl_output(id : integer) return output_pointer is
  begin return null; end;
  procedure ghdl_finish_at_the_end(one_ps : time) is
  begin end;

  function to_c(text : string) return c_string is
    variable padded : c_string := (others => NUL);
  begin
    assert text'length < padded'length report "lcdsim: a text has over 4095 characters" severity failure;
    padded(1 to text'length) := text;
    return padded;
  end;

  function from_c(text : c_string) return string is
  begin
    for index in text'range loop
      if text(index) = NUL then
        return text(1 to index - 1);
      end if;
    end loop;
    return text;
  end;

  impure function now_ps return int64 is
  begin
    return int64(now / 1 ps);
  end;

  procedure tell(id : integer) is
    variable level : integer;
  begin
    loop
      level := hdl_severity(id);
      exit when level < 0;
      report from_c(hdl_message(id).all) severity severity_level'val(level);
    end loop;
  end;
end package body;

-- What a bench can ask. `lcd` is an instance's label, or more of its path: "left.lcd".
library ieee;
use ieee.std_logic_1164.all;

package lcdsim is
  impure function lcdsim_text(lcd : string; row : natural) return string;
  impure function lcdsim_dot(lcd : string; x, y : natural) return std_logic_vector;
  impure function lcdsim_errors(lcd : string) return natural;
  impure function lcdsim_passed(lcd : string) return boolean;
end package;

library ieee;
use ieee.numeric_std.all;
use work.lcdsim_foreign.all;

package body lcdsim is
  impure function id_of(lcd : string) return integer is
    constant id : integer := hdl_find(to_c(lcd));
  begin
    assert id /= 0 report "lcdsim: no display is labelled " & lcd & ", or it has yet to start" severity failure;
    assert id /= -1
      report "lcdsim: several displays are labelled " & lcd & "; give more of the path" severity failure;
    return id;
  end;

  impure function lcdsim_text(lcd : string; row : natural) return string is
    constant id : integer := id_of(lcd);
    constant text : string := from_c(hdl_text(id, now_ps, row).all);
  begin
    tell(id);
    return text;
  end;

  impure function lcdsim_dot(lcd : string; x, y : natural) return std_logic_vector is
    constant id : integer := id_of(lcd);
    constant rgb : integer := hdl_dot(id, now_ps, x, y);
  begin
    tell(id);
    return std_logic_vector(to_unsigned(rgb, 24));
  end;

  impure function lcdsim_errors(lcd : string) return natural is
  begin
    return hdl_errors(id_of(lcd), now_ps);
  end;

  impure function lcdsim_passed(lcd : string) return boolean is
  begin
    return hdl_passed(id_of(lcd), now_ps) /= 0;
  end;
end package body;

-- What all five displays stand on. Its lines are numbered as in lines.hpp, and '-' marks an open input.
library ieee;
use ieee.std_logic_1164.all;
use work.lcdsim_foreign.all;

entity lcdsim_model is
  generic (FAMILY, DISPLAY, SETTINGS : string; DB_WIDTH : positive);
  port (
    db : inout std_logic_vector(DB_WIDTH - 1 downto 0) := (others => 'Z');
    db_high : inout std_logic_vector(7 downto 4) := (others => 'Z');
    sda, scl, fr : inout std_logic := 'Z';
    sdo, te : out std_logic := 'Z';
    rs, a0, dc, rw, e, e1, e2, wr, rd, cs, cs1, cs2, reset, cl : in std_logic := '-';
    vsync, hsync, de, dotclk, vdd, bl : in std_logic := '-');
end entity;

architecture simulation of lcdsim_model is
  -- A signal, so that cocotb can read it.
  signal id : integer := 0;
  signal wires : all_lines;
  constant ABSENT : std_logic_vector(17 downto DB_WIDTH) := (others => 'Z');
begin
  wires <= bl & vdd & dotclk & de & hsync & vsync & cl & reset & cs2 & cs1 & cs & rd & wr & e2 & e1 & e & rw
           & dc & a0 & rs & "ZZ" & fr & scl & sda & db_high & ABSENT & db;

  process
    variable due : time;
    variable driven : output_lines;
  begin
    -- Not as an initial value: GHDL 5 calls no foreign function while it elaborates.
    id <= hdl_open(to_c(lcdsim_model'path_name), to_c(FAMILY), to_c(DISPLAY), to_c(SETTINGS));
    ghdl_finish_at_the_end(1 ps);
    wait for 0 ns;  -- after which wires shows the open inputs, too
    loop
      due := ghdl_step(id, now, wires);
      if ghdl_output(id).all /= driven then
        driven := ghdl_output(id).all;
        db <= driven(db'range);
        db_high <= driven(21 downto 18);
        (te, sdo, fr, scl, sda) <= driven(26 downto 22);
      end if;
      tell(id);
      if due < time'high then wait on wires for due - now; else wait on wires; end if;
    end loop;
  end process;
end architecture;

-- An ST7066U or HD44780U, bare or behind a backpack: scl and sda, and cs for a latch.
library ieee;
use ieee.std_logic_1164.all;

entity lcdsim_st7066u is
  generic (DISPLAY : string := "st7066u-16x2"; SETTINGS : string := "");
  port (
    rs, rw, e, cs, vdd, bl : in std_logic := '-';
    scl, sda : inout std_logic := 'Z';
    db : inout std_logic_vector(7 downto 0) := (others => 'Z');
    db_high : inout std_logic_vector(7 downto 4) := (others => 'Z'));
end entity;

architecture simulation of lcdsim_st7066u is
begin
  model : entity work.lcdsim_model
    generic map ("st7066u", DISPLAY, SETTINGS, 8)
    port map (
      rs => rs, rw => rw, e => e, cs => cs, vdd => vdd, bl => bl, scl => scl, sda => sda, db => db,
      db_high => db_high);
end architecture;

-- An ST7032. I2C uses scl and sda; SPI adds cs and rs.
library ieee;
use ieee.std_logic_1164.all;

entity lcdsim_st7032 is
  generic (DISPLAY : string := "st7032-16x2"; SETTINGS : string := "");
  port (
    rs, rw, e, cs, reset, vdd, bl : in std_logic := '-';
    scl, sda : inout std_logic := 'Z';
    db : inout std_logic_vector(7 downto 0) := (others => 'Z');
    db_high : inout std_logic_vector(7 downto 4) := (others => 'Z'));
end entity;

architecture simulation of lcdsim_st7032 is
begin
  model : entity work.lcdsim_model
    generic map ("st7032", DISPLAY, SETTINGS, 8)
    port map (
      rs => rs, rw => rw, e => e, cs => cs, reset => reset, vdd => vdd, bl => bl, scl => scl,
      sda => sda, db => db, db_high => db_high);
end architecture;

-- An RW1063. I2C uses scl and sda; SPI adds cs and rs.
library ieee;
use ieee.std_logic_1164.all;

entity lcdsim_rw1063 is
  generic (DISPLAY : string := "rw1063-8x2"; SETTINGS : string := "");
  port (
    rs, rw, e, cs, vdd, bl : in std_logic := '-';
    scl, sda : inout std_logic := 'Z';
    db : inout std_logic_vector(7 downto 0) := (others => 'Z');
    db_high : inout std_logic_vector(7 downto 4) := (others => 'Z'));
end entity;

architecture simulation of lcdsim_rw1063 is
begin
  model : entity work.lcdsim_model
    generic map ("rw1063", DISPLAY, SETTINGS, 8)
    port map (
      rs => rs, rw => rw, e => e, cs => cs, vdd => vdd, bl => bl, scl => scl, sda => sda, db => db,
      db_high => db_high);
end architecture;

-- Two SBN1661G or SED1520. The 68 bus uses rw, e1 and e2; the 8080 bus rd, wr, cs1 and cs2.
library ieee;
use ieee.std_logic_1164.all;

entity lcdsim_sbn1661g is
  generic (DISPLAY : string := "sbn1661g-122x32"; SETTINGS : string := "");
  port (
    a0, rw, e1, e2, rd, wr, cs1, cs2, reset, cl, vdd, bl : in std_logic := '-';
    fr : inout std_logic := 'Z';
    db : inout std_logic_vector(7 downto 0) := (others => 'Z'));
end entity;

architecture simulation of lcdsim_sbn1661g is
begin
  model : entity work.lcdsim_model
    generic map ("sbn1661g", DISPLAY, SETTINGS, 8)
    port map (
      a0 => a0, rw => rw, e1 => e1, e2 => e2, rd => rd, wr => wr, cs1 => cs1, cs2 => cs2,
      reset => reset, cl => cl, vdd => vdd, bl => bl, fr => fr, db => db);
end architecture;

-- An ST7789V or ST7789V2. The setting bus= stands for the IM straps. A narrower db has the lowest lines.
library ieee;
use ieee.std_logic_1164.all;

entity lcdsim_st7789v is
  generic (DISPLAY : string := "st7789v-240x320"; SETTINGS : string := ""; DB_WIDTH : positive range 1 to 18 := 18);
  port (
    cs, dc, wr, rd, reset, vsync, hsync, de, dotclk, vdd, bl : in std_logic := '-';
    scl, sda : inout std_logic := 'Z';
    db : inout std_logic_vector(DB_WIDTH - 1 downto 0) := (others => 'Z');
    sdo, te : out std_logic := 'Z');
end entity;

architecture simulation of lcdsim_st7789v is
begin
  model : entity work.lcdsim_model
    generic map ("st7789v", DISPLAY, SETTINGS, DB_WIDTH)
    port map (
      cs => cs, dc => dc, wr => wr, rd => rd, reset => reset, vsync => vsync, hsync => hsync, de => de,
      dotclk => dotclk, vdd => vdd, bl => bl, scl => scl, sda => sda, db => db, sdo => sdo, te => te);
end architecture;
