"""Viper's pointers, for the type checker. MicroPython's compiler knows them without an import."""

class _Pointer:
    def __init__(self, address_or_buffer: object) -> None: ...
    def __getitem__(self, index: int) -> int: ...
    def __setitem__(self, index: int, value: int) -> None: ...

ptr8 = _Pointer
ptr16 = _Pointer
ptr32 = _Pointer
