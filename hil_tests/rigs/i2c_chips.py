"""The display's and the clock's chips as their data sheets describe them, byte by byte.

`write` takes all the bytes of one transaction. Both act on the bench.
"""

from datetime import UTC, datetime

from twistbench_box.boards import DISPLAY_PAGES, DISPLAY_WIDTH, wiring

_ONE_BYTE_FOLLOWS, _IS_DATA = 0x80, 0x40
_HORIZONTAL, _VERTICAL, _BY_PAGE = range(3)
# The commands that take arguments, and how many.
_ARGUMENTS = {0x21: 2, 0x22: 2, 0x26: 6, 0x27: 6, 0x29: 5, 0x2A: 5, 0xA3: 2} | dict.fromkeys(
    (0x20, 0x81, 0x8D, 0xA8, 0xAD, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB), 1
)


class SSD1306:
    """Stays dark until its charge pump and its panel have both been switched on."""

    def __init__(self, bench):
        self._bench = bench
        self.power_up()

    def power_up(self):
        self._memory = [bytearray(DISPLAY_WIDTH) for _ in range(DISPLAY_PAGES)]
        self._mode = _BY_PAGE
        self._columns, self._pages = (0, DISPLAY_WIDTH - 1), (0, DISPLAY_PAGES - 1)
        self._column = self._page = 0
        self._pumping = self._on = False
        self._command = []

    def write(self, data):
        was_lit, touched = self._is_lit(), set()
        while data:
            control = data[0]
            end = 2 if control & _ONE_BYTE_FOLLOWS else len(data)
            for byte in data[1:end]:
                if control & _IS_DATA:
                    touched.add(self._page)
                    self._store(byte)
                else:
                    self._collect(byte)
            data = data[end:]
        for page in range(DISPLAY_PAGES) if was_lit != self._is_lit() else sorted(touched):
            shown = self._memory[page] if self._is_lit() else DISPLAY_WIDTH
            self._bench.write_display(page, bytes(shown))

    def read(self, count):
        """The status byte, which has bit 6 set while the panel is off."""
        return bytes([0 if self._on else 0x40]) * count

    def _is_lit(self):
        return self._pumping and self._on

    def _store(self, byte):
        self._memory[self._page][self._column] = byte
        if self._mode == _BY_PAGE:
            self._column = (self._column + 1) % DISPLAY_WIDTH
        elif self._mode == _HORIZONTAL:
            self._column, wrapped = _step(self._column, self._columns)
            if wrapped:
                self._page, _ = _step(self._page, self._pages)
        else:
            self._page, wrapped = _step(self._page, self._pages)
            if wrapped:
                self._column, _ = _step(self._column, self._columns)

    def _collect(self, byte):
        """A command's arguments may come in later transactions."""
        self._command.append(byte)
        if len(self._command) > _ARGUMENTS.get(self._command[0], 0):
            command, self._command = self._command, []
            self._obey(*command)

    def _obey(self, code, *arguments):
        if code == 0x20:
            self._mode = arguments[0] & 3
        elif code == 0x21:
            self._columns = tuple(value & 0x7F for value in arguments)
            self._column = self._columns[0]
        elif code == 0x22:
            self._pages = tuple(value & 7 for value in arguments)
            self._page = self._pages[0]
        elif code == 0x8D:
            self._pumping = bool(arguments[0] & 4)
        elif code in (0xAE, 0xAF):
            self._on = code == 0xAF
        elif self._mode == _BY_PAGE and 0xB0 <= code <= 0xB7:
            self._page = code & 7
        elif self._mode == _BY_PAGE and code <= 0x0F:
            self._column = self._column & 0x70 | code
        elif self._mode == _BY_PAGE and code <= 0x17:
            self._column = self._column & 0x0F | (code & 7) << 4


def _step(value, limits):
    first, last = limits
    return (first, True) if value >= last else (value + 1, False)


_TIME_REGISTERS = 7
_CONTROL, _STATUS, _REGISTERS = 0x0E, 0x0F, 0x13
_OSCILLATOR_STOPPED = 0x80
_FIRST_DAY = datetime(2000, 1, 1, tzinfo=UTC)


class DS3231:
    """A clock that the bench has lost reads 2000-01-01 and sets the oscillator-stop flag.

    The flag stays up until it is written to zero, whatever time is set.
    """

    def __init__(self, bench):
        self._bench = bench
        self._registers = bytearray(_REGISTERS)
        self._registers[_CONTROL], self._registers[_STATUS] = 0x1C, 0x08
        self._pointer = 0

    def write(self, data):
        if not data:
            return
        self._refresh()
        self._pointer = data[0] % _REGISTERS
        sets_time = False
        for byte in data[1:]:
            if self._pointer == _STATUS:
                byte &= self._registers[_STATUS] | ~_OSCILLATOR_STOPPED
            sets_time |= self._pointer < _TIME_REGISTERS
            self._registers[self._pointer] = byte
            self._pointer = (self._pointer + 1) % _REGISTERS
        if sets_time:
            second, minute, hour, _, day, month, year = map(_from_bcd, self._registers[:7])
            moment = datetime(2000 + year, month, day, hour, minute, second, tzinfo=UTC)
            self._bench.set_clock(int(moment.timestamp()))

    def read(self, count):
        self._refresh()
        data = bytes(self._registers[(self._pointer + n) % _REGISTERS] for n in range(count))
        self._pointer = (self._pointer + count) % _REGISTERS
        return data

    def _refresh(self):
        utc = self._bench.read_clock()
        if utc is None:
            self._registers[_STATUS] |= _OSCILLATOR_STOPPED
        now = _FIRST_DAY if utc is None else datetime.fromtimestamp(utc, UTC)
        fields = now.second, now.minute, now.hour, now.isoweekday(), now.day, now.month
        self._registers[:_TIME_REGISTERS] = map(_to_bcd, (*fields, now.year % 100))


def _to_bcd(value):
    return value // 10 << 4 | value % 10


def _from_bcd(byte):
    return (byte >> 4) * 10 + (byte & 0x0F)


def chips(bench):
    """The bus's devices by address."""
    return {wiring.DISPLAY_ADDRESS: SSD1306(bench), wiring.CLOCK_ADDRESS: DS3231(bench)}
