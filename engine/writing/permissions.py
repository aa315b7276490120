"""Who may use a file, which Windows and the other systems tell in different ways."""

import errno
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

IN_USE = (32, 33)  # Windows' errors for a file that another program has open, or has locked a part of


def is_in_use(error: OSError) -> bool:
    return getattr(error, "winerror", None) in IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY)


if sys.platform == "win32":
    import ctypes
    from ctypes import byref, c_void_p, wintypes

    _kernel, _security = ctypes.WinDLL("kernel32", use_last_error=True), ctypes.WinDLL("advapi32")
    _kernel.CreateFileW.restype = wintypes.HANDLE
    _WRITE, _SHARE_ALL, _EXISTING = 0x40000000, 7, 3
    _FILE, _ACCESS_LIST, _PROTECTED, _SET_PROTECTED, _SET_INHERITING = 1, 4, 0x1000, 0x80000000, 0x20000000

    def try_opening(file: Path) -> None:
        """Fails if the file cannot be written. Python's own `open` would not say whether it is in use or forbidden."""
        handle = _kernel.CreateFileW(str(file), _WRITE, _SHARE_ALL, None, _EXISTING, 0, None)
        if handle == wintypes.HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        _kernel.CloseHandle(wintypes.HANDLE(handle))

    def copy_permissions(old: Path, new: Path) -> None:
        """Copies the access list, where the drive allows it. ReplaceFileW would too, but not in one step."""
        rights, whole, control, revision = c_void_p(), c_void_p(), wintypes.WORD(), wintypes.DWORD()
        if _security.GetNamedSecurityInfoW(
            str(old), _FILE, _ACCESS_LIST, None, None, byref(rights), None, byref(whole)
        ):
            return
        if rights and _security.GetSecurityDescriptorControl(whole, byref(control), byref(revision)):
            parts = _ACCESS_LIST | (_SET_PROTECTED if control.value & _PROTECTED else _SET_INHERITING)
            _security.SetNamedSecurityInfoW(str(new), _FILE, wintypes.DWORD(parts), None, None, rights, None)
        _kernel.LocalFree(whole)

else:

    def try_opening(file: Path) -> None:
        """Fails if the file cannot be written."""
        file.open("r+b").close()

    def copy_permissions(old: Path, new: Path) -> None:
        """Copies the group, the owner, the mode and the access list, each where the drive allows it."""
        with suppress(OSError):
            os.chown(new, -1, old.stat().st_gid)
            os.chown(new, old.stat().st_uid, -1)
        with suppress(OSError):
            shutil.copymode(old, new)
        if sys.platform == "linux":
            with suppress(OSError):
                os.setxattr(new, "system.posix_acl_access", os.getxattr(old, "system.posix_acl_access"))
