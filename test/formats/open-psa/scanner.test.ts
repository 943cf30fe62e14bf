import { expect, test } from "vitest";
import { XmlReader } from "../../../src/formats/open-psa/xml.js";

const parse = (text: string) => new XmlReader().parse(text, "").root;

test("declarations, comments, labels, quotes and entities are read as XML defines them", () => {
  const root = parse(`<?xml version="1.0"?>\r\n<!DOCTYPE a SYSTEM "a.dtd">\r\n<!-- <b> -->
    <a x = 'say "&#65;&#x42;&amp;lt;"' y="1>0/"><label>1 &lt; 2 <![CDATA[<c>]]><i>!</i></label>\n<é:b-1\n/><c></c ></a>\n`);
  expect(root).toMatchObject({ tag: "a", line: 4, attributes: { x: 'say "AB&lt;"', y: "1>0/" } });
  expect(root.children.map(({ tag }) => tag)).toEqual(["é:b-1", "c"]);
});

test.each([
  ["<a>\n<b></a>", "line 2: the XML is not well formed: </a> closes <b>"],
  ["<a></a></a>", "</a> closes nothing"],
  ["<a><b/>", "<a> is never closed"],
  ["<a x=1/>", 'an attribute that is not name="value"'],
  ['<a x="1" x="2"/>', "has the attribute x twice"],
  ['<a x="&#0;"/>', "is no character"],
  ["<a><!-- </a>", "<!-- has no -->"],
  ["<a>< b/></a>", "a < begins no tag"],
  ["<a><![CDATA[1]]></a>", '<a> holds the stray text "1"'],
  ["<a/>b", 'the document holds the stray text "b"'],
  ["<a/><b/>", "<b> stands outside the root element"],
  ["<!-- -->", "has no elements"],
])("%j is refused", (text, complaint) => {
  expect(() => parse(text)).toThrow(complaint);
});
