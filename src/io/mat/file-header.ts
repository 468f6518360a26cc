import { InputError } from "../../matrix/errors.js";
import { damaged, ElementReader, viewOf } from "./elements.js";

const HEADER_BYTES = 128;
const VERSION_5 = 0x0100;
const VERSION_7_3 = 0x0200;
const RESAVE = "load it in MATLAB or Octave and write it again with save('data.mat', '-v7')";

const OTHER_FORMATS: readonly (readonly [signature: string, description: string])[] = [
  ["\x1f\x8b", "a gzip archive; decompress it first"],
  ["PK\x03\x04", "a zip archive (or a NumPy .npz file); unpack it first"],
  ["\x93NUMPY", "a NumPy .npy file; write it again with scipy.io.savemat"],
  ["\x89HDF", `an HDF5 file; ${RESAVE}`],
  ["# Created by Octave", `in Octave's text format; ${RESAVE}`],
  ["Octave-1-", `in Octave's binary format; ${RESAVE}`],
  ["version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"],
  ["<", "a web page or XML; check that the address leads to the file itself"],
];

/** Checks the header, and returns a reader of the variables after it. */
export function openFile(bytes: Uint8Array): ElementReader {
  const header = String.fromCharCode(...bytes.subarray(0, HEADER_BYTES));
  const byteOrderMark = header.slice(126);
  if (byteOrderMark !== "IM" && byteOrderMark !== "MI") throw explainMissingHeader(bytes, header);

  const littleEndian = byteOrderMark === "IM";
  const version = viewOf(bytes).getUint16(124, littleEndian);
  if (version === VERSION_7_3)
    throw unsupported(`this is a MATLAB v7.3 (HDF5) file, which is not supported; ${RESAVE}`);
  if (version !== VERSION_5) throw damaged({ littleEndian, offset: 124 }, `the version number ${version} is unknown`);
  return new ElementReader(bytes.subarray(HEADER_BYTES), { littleEndian, offset: HEADER_BYTES });
}

function explainMissingHeader(bytes: Uint8Array, header: string): InputError {
  if (bytes.length === 0) return damaged({ littleEndian: true, offset: 0 }, "it is empty");
  if (header.startsWith("MATLAB")) {
    return bytes.length < HEADER_BYTES
      ? damaged({ littleEndian: true, offset: bytes.length }, `it ends inside the header of ${HEADER_BYTES} bytes`)
      : damaged({ littleEndian: true, offset: 126 }, "the byte-order mark is missing (was it handled as text?)");
  }
  if (isVersion4(bytes, true) || isVersion4(bytes, false)) {
    return unsupported(`this is a MATLAB v4 file, which is not supported; ${RESAVE}`);
  }
  const known = OTHER_FORMATS.find(([signature]) => header.trimStart().startsWith(signature));
  const description = known
    ? `it is ${known[1]}`
    : "it has no MATLAB header; pass a file written by save('data.mat', '-v7')";
  return unsupported(`this is not a MAT-file that can be read: ${description}`);
}

/** v4 has no signature: it opens with a four-digit type code, rows, columns, a complex flag and a name's length. */
function isVersion4(bytes: Uint8Array, littleEndian: boolean): boolean {
  if (bytes.length < 20) return false;
  const [typeCode, , , complexFlag, nameLength] = [0, 4, 8, 12, 16].map((offset) =>
    viewOf(bytes).getUint32(offset, littleEndian),
  );
  const isTypeCode = /^[0-4]0[0-5][0-2]$/.test(String(typeCode).padStart(4, "0"));
  return isTypeCode && complexFlag <= 1 && nameLength > 0 && bytes[19 + nameLength] === 0;
}

function unsupported(problem: string): InputError {
  return new InputError("unsupported-file", `readMat: ${problem}`);
}
