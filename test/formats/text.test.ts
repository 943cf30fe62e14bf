import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { LimitError } from "../../src/core/errors.js";
import { inFile } from "../../src/formats/files.js";
import { decode, placeOf, readText } from "../../src/formats/text.js";
import { scratchFolder } from "./helpers.js";

const { folder, save } = scratchFolder();
const TEXT = "durée – 5 €\r\n120\r\n";

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])("%s is known by its mark", async (encoding) => {
  expect(await decode(iconv.encode(TEXT, encoding, { addBOM: true }))).toEqual({ text: TEXT });
});

test.each(["utf-8", "utf-16le", "utf-16be"])("%s is known without a mark", async (encoding) => {
  expect(await decode(iconv.encode(TEXT, encoding))).toEqual({ text: TEXT });
});

test("other bytes are Windows-1252, and the guess is reported", async () => {
  const bytes = Buffer.from("dur\xe9e \x96 5 \x80\r\n120\r\n\x1a", "latin1");
  expect(await decode(bytes)).toEqual({ text: TEXT, guessedEncoding: "Windows-1252" });
});

test("a given encoding, or the one that XML declares, is used", async () => {
  expect((await decode(iconv.encode("時間", "shift_jis"), "shift_jis")).text).toBe("時間");
  const xml = (encoding: string) => `<?xml version="1.0" encoding='${encoding}'?><насос/>`;
  expect((await decode(iconv.encode(xml("windows-1251"), "windows-1251"))).text).toBe(xml("windows-1251"));
  expect((await decode(Buffer.from(xml("UTF-16")))).text).toBe(xml("UTF-16"));
});

test.each([
  ["\xef\xbb\xbfab\nc\xff", "line 2, column 2: the text is not valid utf-8"],
  ["\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"],
  ["\0".repeat(100), "binary"],
  ["%PDF-1.7", "a PDF"],
  ["\x1f\x8b\x08", "gzip"],
  ["\xd0\xcf\x11\xe0\xa1", "old or password-protected Office file"],
])("the bytes %j are refused", async (bytes, message) => {
  await expect(decode(Buffer.from(bytes, "latin1"))).rejects.toThrow(message);
});

test("a missing file, a folder and a file past the limit are each named", async () => {
  const read = (path: string) => inFile(path, () => readText(path, 10));
  await expect(read(join(folder, "none"))).rejects.toThrow(`${join(folder, "none")}: there is no such file`);
  await expect(read(folder)).rejects.toThrow(`${folder}: this is a folder`);
  await expect(read(save("long", "12345678901"))).rejects.toThrow(LimitError);
  await expect(read(5 as never)).rejects.toThrow("the path must be a file's name, got 5");
  expect(await read(save("short", "1234567890"))).toBe("1234567890");
});

test("lines are counted at any kind of line end", () => {
  expect(placeOf("a\r\nb\rc\nde", 8)).toBe("line 4, column 2");
});
