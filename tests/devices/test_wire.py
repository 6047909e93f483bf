"""The driver against literal bytes, with no simulator to share its mistakes."""

import shutil
import subprocess

import pytest

from fieldtool.devices.errors import LinkError
from fieldtool.devices.links.coding import Coding
from fieldtool.devices.settings import LinkSettings
from fieldtool.errors import InputError
from fieldtool.simulator.registers import ModbusDevice, Register
from tests.support.rig import flow_computer, own_profile, replaying, served, side_by_side, trusted

# Device identification, and the refusal of an instrument that has none.
ASKED_WHO = {"rtu": ("01 2B 0E 04 00", "01 AB 01"), "ascii": (":012B0E0400C2\r\n", ":01AB0153\r\n")}


def rtu(text):
    """Appends the CRC by the bit-by-bit rule of the Modbus serial line specification."""
    data, crc = bytes.fromhex(text), 0xFFFF
    for byte in data:
        crc ^= byte
        for _bit in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")


@pytest.fixture
def talk(instruments):
    """Runs an action against a script of requests and replies, and demands just those requests."""

    def run(profile, script, action, link="rtu", **settings):
        frame = rtu if link == "rtu" else str.encode
        expected, heard = [frame(request) for request, _reply in script], []

        def answer(request):
            if request == frame(ASKED_WHO[link][0]):
                return frame(ASKED_WHO[link][1])
            heard.append(request)
            return frame(script[len(heard) - 1][1]) if heard == expected[: len(heard)] else None

        named = own_profile(profile) if "=" in profile else {"profile": profile, "instrument": "Sample 1"}
        with replaying(answer) as port:
            instrument = trusted(instruments, LinkSettings(link=link, port=port, **named, **settings))
            result = action(instrument)
        assert heard == expected
        return result

    return run


def test_the_enron_dialect_counts_values_and_sends_the_high_byte_first(talk):
    # The Enron driver's manual: 2 923 517 522 is AE 41 56 52, and 326787.0 is 48 9F 90 60.
    profile = """dialect = "enron"
        [points]
        count = { address = 5101, type = "uint32" }
        a = { address = 7101 }
        b = { address = 7102 }"""
    script = [("01 03 13ED 0001", "01 03 04 AE415652"), ("01 03 1BBD 0002", "01 03 08 489F9060 3F800000")]
    read = talk(profile, script, lambda instrument: instrument.read("a", "b", "count"))
    assert read == {"count": 2_923_517_522, "a": 326787.0, "b": 1.0}


def test_an_enron_write_has_a_quantity_of_one_and_is_read_back(talk):
    profile = 'dialect = "enron"\npoints.k = { address = 7140, access = "write" }'
    script = [
        ("01 03 1BE4 0001", "01 03 04 3F800000"),
        ("01 10 1BE4 0001 04 489F9060", "01 10 1BE4 0001"),
        ("01 03 1BE4 0001", "01 03 04 489F9060"),
    ]
    talk(profile, script, lambda instrument: instrument.write("k", 326787.0))


def test_modicon_mode_is_one_lower_counts_words_and_swaps_them(talk):
    script = [("01 03 1C20 0002", "01 03 04 9060489F")]  # Meter run 2: 7201 − 1 = 0x1C20.
    assert (
        talk("omni-6000", script, lambda omni: omni.value("flow"), dialect="modicon", meter_run=2) == 326787
    )


def test_a_micro_motion_value_fully_reversed(talk):
    script = [("01 03 00FA 0002", "01 03 04 DA77FB41")]  # Measured: words DA77 FB41 are 31.433521.
    assert (
        talk("micro-motion", script, lambda meter: meter.value("meter_temperature_c"), order="DCBA")
        == 31.433521
    )


@pytest.mark.parametrize(
    ("password", "exchange"),
    [
        ("2923517522", ("01 10 1B26 0001 04 AE415652", "01 10 1B26 0001")),  # 6950
        ("secret", ("01 10 12F2 0001 08 7365637265740000", "01 10 12F2 0001")),  # 4850
    ],
)
def test_the_login_of_an_omni_7000(talk, password, exchange):
    talk("omni-7000", [exchange], lambda omni: omni.log_in(password))


def test_an_archive_record_goes_by_a_quantity_that_modbus_forbids(talk):
    script = [("01 03 02D1 0000", "01 03 04 489F9060"), ("01 03 02D1 012C", "01 03 04 AE415652")]
    records = talk("omni-6000", script, lambda omni: [omni.read_bytes(721, number, 4) for number in (0, 300)])
    assert [record.hex() for record in records] == ["489f9060", "ae415652"]


def test_ascii_frames(talk):
    # The LRC is minus the sum of the bytes: −(01+03+FA+02) = 00, and −(01+03+04+48+9F+90+60) = 21.
    script = [(":010300FA000200\r\n", ":010304489F906021\r\n")]
    assert talk("micro-motion", script, lambda meter: meter.value("meter_temperature_c"), "ascii") == 326787


def test_bits_come_lowest_first_and_input_tables_have_their_own_functions(talk):
    bits = "\n".join(f'b{n} = {{ address = {19 + n}, type = "bit", input = true }}' for n in range(10))
    profile = f'[points]\n{bits}\nword = {{ address = 8, type = "int16", input = true, scale = 0.1 }}'
    script = [("01 02 0013 000A", "01 02 02 CD01"), ("01 04 0008 0001", "01 04 02 FF85")]
    read = talk(profile, script, lambda instrument: instrument.read(*instrument.profile.mapped()))
    assert list(read.values()) == [1, 0, 1, 1, 0, 0, 1, 1, 1, 0, -12.3]


def test_a_sound_frame_that_is_not_our_answer_is_not_believed(talk):
    replies = [
        "02 03 04 489F9060",
        "01 04 04 489F9060",
        "01 03 02 489F",
        "01 03 08 489F9060 489F9060",
        "01 84 02",
    ]

    def action(meter):
        with pytest.raises(LinkError, match="does not fit the request"):
            meter.read("meter_temperature_c", attempts=1)

    side_by_side(
        lambda reply: talk("micro-motion", [("01 03 00FA 0002", reply)], action, timeout_s=0.4), replies
    )


@pytest.mark.parametrize(
    ("kind", "order", "data", "value"),
    [
        ("float32", "ABCD", "489F9060", 326787),
        ("float32", "CDAB", "9060489F", 326787),
        ("float32", "BADC", "9F486090", 326787),
        ("float32", "DCBA", "60909F48", 326787),
        ("uint32", "CDAB", "5652AE41", 2_923_517_522),
        ("int32", "ABCD", "AE415652", 2_923_517_522 - 2**32),
        ("float64", "ABCD", "400921FB54442D18", 3.141592653589793),
        ("float64", "CDAB", "2D18544421FB4009", 3.141592653589793),
        ("float64", "DCBA", "182D4454FB210940", 3.141592653589793),
        ("text", "ABCD", "32342E3735000000", "24.75"),
        ("text", "BADC", "3432372E00350000", "24.75"),
    ],
)
def test_types_and_byte_orders(kind, order, data, value):
    assert Coding(kind, order).decode(bytes.fromhex(data)) == value
    assert Coding(kind, order).encode(value) == bytes.fromhex(data)


@pytest.mark.parametrize(
    ("kind", "value"),
    [("uint16", 65536), ("uint16", -1), ("int16", 1.5), ("bit", 2), ("float32", 1e39), ("text", "nine long")],
)
def test_a_value_that_does_not_fit_is_refused_not_clamped(kind, value):
    with pytest.raises(InputError, match="does not fit"):
        Coding(kind).encode(value)


def test_only_neighbours_share_a_request_and_none_exceeds_125_registers(instruments):
    device, asked = ModbusDevice(), []
    addresses = [*range(0, 140, 2), 150]
    device.registers = {address: Register("f", lambda address=address: address) for address in addresses}
    device.raw_readers.append(lambda *request: asked.append(request))
    points = "\n".join(
        f'points.p{address} = {{ address = {address}, type = "float32" }}' for address in addresses
    )
    with served(device, **own_profile(points)) as rig:
        instrument = trusted(instruments, rig.settings)
        assert list(instrument.read(*instrument.profile.mapped()).values()) == addresses
    assert asked == [(0, 124), (124, 16), (150, 2)]


@pytest.mark.skipif(not shutil.which("mbpoll"), reason="mbpoll is not installed")
@pytest.mark.parametrize(("link", "order"), [("tcp", "ABCD"), ("rtu", "CDAB")])
def test_mbpoll_reads_the_same_values(instruments, link, order):
    with served(flow_computer(order=order), link, order=order) as rig:
        computer = rig.computer(instruments)
        (run,) = computer.prove()
        computer.close()

        def mbpoll(kind, address, count):
            place = rig.settings
            how = (
                ["-m", "rtu", "-P", "none", place.port] if place.port else ["-p", place.tcp_port, place.host]
            )
            words = ["-B"] if order == "ABCD" else []
            command = ["mbpoll", "-0", "-1", "-o", 10, "-t", kind, "-r", address, "-c", count, *words, *how]
            lines = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
            return [float(line.split()[1]) for line in lines.splitlines() if line.startswith("[")]

        points = computer.profile.points
        floats = [name for name in run if f"run.{name}" in points and points[f"run.{name}"].type == "float32"]
        assert len(floats) == 9
        assert mbpoll("4:float", points[f"run.{floats[0]}"].address, 9) == [run[name] for name in floats]
        assert mbpoll("4", points["run.section"].address, 1) == [run["section"]]
        assert mbpoll("0", points["status.running"].address, 3) == [0, 1, 0]
