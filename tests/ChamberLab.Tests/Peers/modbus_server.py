"""A pymodbus server with fixed registers. It prints its port once it listens."""
import asyncio
import struct

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server.async_io import ModbusTcpServer


def words(address: int, layout: str, value: float, low_first: bool = False) -> dict[int, int]:
    packed = struct.pack(">" + layout, value)
    parts = struct.unpack(f">{len(packed) // 2}H", packed)
    return dict(enumerate(reversed(parts) if low_first else parts, address))


def unit(holding: dict[int, int], inputs: dict[int, int] | None = None) -> ModbusSlaveContext:
    return ModbusSlaveContext(hr=ModbusSparseDataBlock(holding), ir=ModbusSparseDataBlock(inputs or {0: 0}), zero_mode=True)


def vaisala(humidity: float, temperature: float, status: int) -> ModbusSlaveContext:
    return unit(words(0, "f", humidity, True) | words(2, "f", temperature, True) | {0x200: status})


UNITS = {
    240: vaisala(30.56, 22.6, 1),
    241: vaisala(float("nan"), 22.6, 1),
    242: vaisala(30.56, 22.6, 0),
    1: unit(
        words(0, "h", -1) | words(1, "h", 770) | words(2, "h", -32768) | words(10, "I", 100_000) | words(12, "i", -2050, True),
        words(20, "f", 1.875),
    ),
}


async def main() -> None:
    server = ModbusTcpServer(ModbusServerContext(UNITS, single=False), address=("127.0.0.1", 0), ignore_missing_slaves=True)
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print("listening", server.server.sockets[0].getsockname()[1])
    await serving


asyncio.run(main())
