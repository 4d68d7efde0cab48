# Shows COBOL numbers as decimal values, and leaves the compiler's own frames out of backtraces.
# A type named `cobol ENCODING [S]DIGITS VSCALE [LEADING] [SEPARATE] [EBCDIC]` holds the bytes of a number.
import gdb


class FerrocobNumber:
    def __init__(self, value, words):
        self.value = value
        self.encoding, digits, scale, *self.details = words
        self.signed, self.scale = digits.startswith("S"), int(scale[1:])

    def zoned(self, data):
        at = 0 if "LEADING" in self.details else len(data) - 1
        if not self.signed:
            return data.decode("latin-1"), False
        mark, plain = chr(data[at]), ""
        if "SEPARATE" in self.details:
            negative = mark == "-"
        else:
            punched = "{ABCDEFGHI}JKLMNOPQR" if "EBCDIC" in self.details else "0123456789pqrstuvwxy"
            negative = mark in punched[10:]
            plain = str(punched.index(mark) % 10) if mark in punched else mark
        return data[:at].decode("latin-1") + plain + data[at + 1 :].decode("latin-1"), negative

    def digits_and_sign(self, data):
        if self.encoding == "zoned":
            return self.zoned(data)
        if self.encoding == "packed":
            return data.hex()[:-1], self.signed and data.hex().endswith("d")
        if self.encoding == "comp-6":
            return data.hex(), False
        integer = int.from_bytes(data, "big" if self.encoding == "big-endian" else "little", signed=self.signed)
        return str(abs(integer)), integer < 0

    def to_string(self):
        data = bytes(int(self.value[at]) & 255 for at in range(self.value.type.sizeof))
        digits, negative = self.digits_and_sign(data)
        if not (digits.isascii() and digits.isdigit()):
            return "<not numeric: X'%s'>" % data.hex().upper()
        places = max(self.scale, 0)
        digits = str(int(digits) * 10 ** max(-self.scale, 0)).zfill(places + 1)
        number = digits[:-places] + "." + digits[-places:] if places else digits
        return "-" + number if negative else number


def ferrocob_printer(value):
    name = value.type.name or ""
    return FerrocobNumber(value, name.split()[1:]) if name.startswith("cobol ") else None


class FerrocobFrames:
    name, priority, enabled = "ferrocob", 100, True

    def filter(self, frames):
        return (frame for frame in frames if not str(frame.function()).endswith((".thru", ".dispatch")))


gdb.current_objfile().pretty_printers.append(ferrocob_printer)
gdb.current_objfile().frame_filters["ferrocob"] = FerrocobFrames()
