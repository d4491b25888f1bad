"""Reads the public images of docs/accuracy.md from git clones. Nothing is fetched or changed."""

import os
import pathlib
import subprocess

from measure import Missing

API, UDS, FAN = "decyborg/MagniV_API", "GGorany/S12Z_BootLoader", "ikongst/project002"
UDS_COMMIT = "324cb0a28f4ada4d34effeab106ad5076ffe4f46"
FAN_FOLDER = "NXP_Integration/FireArrowDrive/FLASH/"
IMAGES = {
    "serial": (API, "8a50f717488594f6d87c87c54ea3544b4836aa34", ["FLASH/MagniV_API.elf"]),
    "toggle": (API, "158fc3778b772eed836ddf590c01f11080c8f7c2", ["FLASH/MagniV_API.elf"]),
    "spi": (API, "d26fd4b8f84d4601d999abd6fc1d4fdc94af82e1", ["FLASH/MagniV_API.elf"]),
    "application": (UDS, UDS_COMMIT, ["APP/FLASH/APP.elf"]),
    "bootloader": (UDS, UDS_COMMIT, ["BOOT/FLASH/BOOT.elf", "APP/FLASH/APP.s19"]),
    "lin_bootloader": (
        FAN,
        "9839836a85ae90a9a3b9c0cf3dfbb7c8d360ba41",
        [FAN_FOLDER + "S12ZVL128_bootloader_v2.2.sx"],
    ),
    "drive": (
        FAN,
        "48a0eeafd1cc0905e01e6d8bc347344cdf4fe3d9",
        [FAN_FOLDER + "S12ZVMxHCEVB_SW_CW11.elf"],
    ),
}


def stored(clones: pathlib.Path, commit: str, path: str) -> bytes | None:
    """A file of a commit, from whichever clone in a folder has it."""
    offline = {**os.environ, "GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "none"}
    for clone in [*clones.glob("*"), *clones.glob("*/*")]:
        if (clone / ".git").exists() or (clone / "objects").is_dir():
            command = ["git", "-C", str(clone), "cat-file", "blob", f"{commit}:{path}"]
            shown = subprocess.run(command, capture_output=True, env=offline, check=False)
            if shown.returncode == 0:
                return shown.stdout
    return None


def extract(name: str, clones: pathlib.Path, folder: pathlib.Path) -> list[pathlib.Path]:
    """Writes the files of one image into a folder."""
    repository, commit, paths = IMAGES[name]
    files = [folder / pathlib.PurePosixPath(path).name for path in paths]
    for path, file in zip(paths, files):
        contents = stored(clones, commit, path)
        if contents is None:
            raise Missing(f"no clone of {repository} has {path} at {commit[:7]}")
        file.write_bytes(contents)
    return files
