import { expect, test } from "vitest";
import { findAll, parseMarkup } from "../../../src/read/html/tree.js";
import { linearMathml } from "../../../src/read/math/mathml.js";
import { linearOmml } from "../../../src/read/math/omml.js";
import { linearTex } from "../../../src/read/math/tex.js";

test.each([
  ["a*b*c", "a*b*c"],
  [String.raw`a*b\cdot c`, "a*b·c"],
  [String.raw`\frac{-b\pm\sqrt{b^2-4ac}}{2a}`, "(-b ± sqrt(b^2 - 4ac))/(2a)"],
  [String.raw`\frac12 x`, "(1/2)x"],
  [String.raw`2\frac12`, "2 1/2"],
  [String.raw`a/\frac bc`, "a/(b/c)"],
  [String.raw`\frac{\frac ab}{c}`, "(a/b)/c"],
  [String.raw`\frac{(a)(b)}{(c+d)}`, "((a)(b))/(c + d)"],
  [String.raw`{\frac ab}^2`, "(a/b)^2"],
  [String.raw`e^{i\pi}+x^{2}y+x^{2}3`, "e^(iπ) + x^2 y + x^2 3"],
  [String.raw`{x^2}^3 + x^{y^z} + 10^{-3}`, "(x^2)^3 + x^(y^z) + 10^(-3)"],
  [String.raw`\sum_{i=1}^n x_i`, "∑_(i=1)^n x_i"],
  [String.raw`\sqrt[3]{x+1}`, "(x + 1)^(1/3)"],
  [String.raw`2\sin x\cos(y)`, "2 sin x cos(y)"],
  [String.raw`\left|x-y\right|`, "|x - y|"],
  [String.raw`\binom{n+1}{k}`, "((n + 1) choose k)"],
  [String.raw`\bar x\ne\overline{AB}+\hat y`, "bar(x) ≠ bar(AB) + hat(y)"],
  [String.raw`f'(x)=90^\circ`, "f'(x) = 90°"],
  [String.raw`\begin{pmatrix}1&2\\3&4\end{pmatrix}`, "(1, 2; 3, 4)"],
  [String.raw`\begin{cases}1&\text{if }x>0\\0&\text{else}\end{cases}`, "{1, if x > 0; 0, else}"],
  [String.raw`\begin{aligned}a&=b\\&=c\end{aligned}`, "a = b\n= c"],
  [String.raw`a=1\\b=2`, "a = 1\nb = 2"],
  [String.raw`x=1\tag{3}`, "x = 1 (3)"],
  [String.raw`{\displaystyle h}`, "h"],
  [String.raw`\mine{x} + 1`, String.raw`\mine{x} + 1`],
  [String.raw`\alpha = 5% + x`, String.raw`\alpha = 5% + x`],
  [String.raw`\def\a{\a\a}\a`, String.raw`\def\a{\a\a}\a`],
  [
    String.raw`\begin{alignedat}{99999999}a\end{alignedat}`,
    String.raw`\begin{alignedat}{99999999}a\end{alignedat}`,
  ],
])("TeX %s", (source, expected) => expect(linearTex(source)).toBe(expected));

test.each([
  ["<mfrac><mn>1</mn><mn>2</mn></mfrac>", "1/2"],
  ["<m:msup><m:mn>10</m:mn><m:mn>2</m:mn></m:msup>", "10^2"],
  ["<mfenced open='[' separators=';'><mi>a</mi><mi>b</mi></mfenced>", "[a; b)"],
  ["<semantics><mi>𝑥</mi><annotation>y</annotation></semantics>", "x"],
  ["<mmultiscripts><mi>C</mi><mprescripts/><mn>6</mn><mn>14</mn></mmultiscripts>", "()_6^14 C"],
  ["<apply><plus/><ci>a</ci><cn>1</cn></apply>", "plus(a, 1)"],
  ["<mfrac/><mroot/><apply/><mmultiscripts/><mi>x</mi>", expect.stringContaining("x")],
])("MathML %s", (source, expected) =>
  expect(linearMathml(findAll(parseMarkup(`<math>${source}</math>`, "xhtml"), "math")[0])).toEqual(expected),
);

const part = (name, text) => `<${name}><r><t>${text}</t></r></${name}>`;
test.each([
  [`<d><dPr><begChr val="|"/><endChr val="|"/></dPr>${part("e", "x−y")}</d>`, "|x - y|"],
  [`<rad>${part("deg", "3")}${part("e", "8")}</rad>`, "8^(1/3)"],
  [`<rad><deg/>${part("e", "8")}</rad>`, "sqrt(8)"],
  [`<f>${part("num", "a+b")}${part("den", "2c")}</f>`, "(a + b)/(2c)"],
  [
    `<d><e><f><fPr><type val="noBar"/></fPr>${part("num", "n")}${part("den", "k")}</f></e></d>`,
    "(n choose k)",
  ],
  [`<acc><accPr><chr val="‾"/></accPr>${part("e", "x")}</acc>`, "bar(x)"],
  [
    `<d><e><m><mr>${part("e", "1")}${part("e", "2")}</mr><mr>${part("e", "3")}${part("e", "4")}</mr></m></e></d>`,
    "(1, 2; 3, 4)",
  ],
  [`<nary>${part("sub", "0")}${part("sup", "1")}${part("e", "xdx")}</nary>`, "∫_0^1 xdx"],
  [`<func>${part("fName", "sin")}${part("e", "x")}</func>`, "sin x"],
  [`<eqArr>${part("e", "a&amp;=1")}${part("e", "b&amp;=2")}</eqArr>`, "a = 1\nb = 2"],
])("Word %s", (source, expected) => expect(linearOmml(parseMarkup(source, "xml"))).toBe(expected));
