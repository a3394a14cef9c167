import { expect, test } from "vitest";
import { read } from "../outline.js";

const html = (source, options = {}) => read(source, { from: "html", ...options });
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");
const sentence = (at) =>
  `Ferry ${at} to the north island stopped running in March, when its last gearbox broke.`;
const page = (after) => `<meta property="og:title" content="The ferry stops">
  <article><h1>The ferry stops</h1>${many(15, (at) => `<p>${sentence(at)}</p>`)}</article>${after}`;
const reply = (at) => `<p><a href=/u>Ann</a> ${sentence(100 + at)}</p>`;

test.each([
  ["replies", `<div id=comments>${many(20, reply)}</div>`, "comments"],
  ["folded entries", many(20, (at) => `<div hidden>${reply(at)}</div>`), "hidden text"],
  [
    "ingredients",
    `<aside><ul>${many(70, (at) => `<li>${at} cups of flour`)}</ul></aside>`,
    "the site's menus",
  ],
])("%s that outweigh a long article give a warning, which names them", async (_, after, reason) => {
  const menu = `<nav>${many(900, (at) => `<a href=/${at}>Boats</a> `)}</nav>`;
  expect((await html(menu + page(after))).warnings).toEqual([
    expect.stringMatching(new RegExp(`most of the file is left out.*chiefly ${reason}`)),
  ]);
});

test.each([
  ["links", `<aside>${many(40, (at) => `<p><a href=/${at}>${sentence(at)}</a></p>`)}</aside>`],
  ["excerpts", `<aside>${many(40, (at) => `<p>${sentence(at)} And […]</p>`)}</aside>`],
  ["small print", `<footer>${many(20, reply)}</footer>`],
  ["repeats of one line", `<div id=comments>${reply(0).repeat(20)}</div>`],
  ["fewer replies", `<div id=comments>${many(10, reply)}</div>`],
])("%s are left out with no warning", async (_, after) => {
  const { warnings, document } = await html(page(after));
  expect(document.omissions[0].words).toBeGreaterThan(150);
  expect(warnings).toEqual([]);
});

test.each([
  ["<script></script><p>Please turn on JavaScript to go on.</p>", 1],
  ["<script></script><p>Dein Browser ist leider veraltet.</p>", 1],
  ["<script></script><div id=app>Loading…</div>", 1],
  ["<script></script><p>Gone fishing.</p>", 0],
  ["<p>My browser is old.</p>", 0],
  [`<script></script><p>My browser is old. ${many(10, sentence)}</p>`, 0],
])("%s gives %i warnings of scripts", async (source, count) =>
  expect((await html(source)).warnings).toEqual(
    Array(count).fill(expect.stringContaining("may need scripts")),
  ),
);

test.each([
  "<iframe src=a.html><b>High tide</b></iframe>",
  "<canvas><p>High tide</p></canvas>",
  "<template><style>p {}</style><p>High tide</p></template>",
  "<svg width=16><title>High tide</title><path d='M0 0'/></svg>",
  "<svg aria-hidden=true><text>High tide</text></svg>",
  "<svg><image href='a.png'/><text>High tide</text></svg>",
])("the text of %s is on the record, and `keepAll` keeps it", async (part) => {
  const source = `<p>Before.</p>${part}<p>After.</p>`;
  const { blocks, document } = await html(source);
  expect(blocks.join()).not.toContain("High tide");
  expect(document.omissions).toMatchObject([{ words: 2, firstWords: "High tide" }]);
  const kept = (await html(source, { keepAll: true })).blocks.join();
  expect(kept).toContain("High tide");
  expect(kept).not.toMatch(/<|p \{\}/);
});

test("a template that a browser shows is text", async () =>
  expect((await html("<div><template shadowrootmode=open><p>High tide</p></template></div>")).blocks).toEqual(
    ["High tide"],
  ));
