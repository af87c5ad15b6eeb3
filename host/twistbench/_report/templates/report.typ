// The layout of a Document (document.py), which arrives as JSON.
#let report = json(bytes(sys.inputs.document))

#let ink = rgb("#1c2430")
#let blue = rgb("#1f4e8c")
#let red = rgb("#b3261e")
#let grey = rgb("#59636f")
#let hairline = 0.4pt + rgb("#d5dae1")

// A word that is too long for its column may break anywhere.
#let breakable(words, longest: 28) = {
  show regex("\S{" + str(longest) + ",}"): word => word.text.clusters().join(box())
  words
}

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { words }
}

#let ruled-table = table.with(stroke: (_, _) => (bottom: hairline), inset: (x: 5pt, y: 4pt))

#let layouts = (
  Paragraph: it => block(sticky: it.at("leads", default: false), text(8pt, grey, it.text)),
  Facts: it => ruled-table(
    columns: (42mm, 1fr),
    ..it.rows.map(((label, words)) => (
      text(grey, breakable(label, longest: 16)),
      breakable(words),
    )).flatten(),
  ),
  Table: it => ruled-table(
    columns: (auto,) * (it.columns.len() - 1) + (1fr,),
    align: it.columns.map(column => if column.numeric { right } else { left }),
    inset: (x, _) => (left: if x == 0 { 5pt } else { 14pt }, right: 5pt, y: 4pt),
    fill: (_, y) => if y == 0 { rgb("#eef2f7") },
    table.header(..it.columns.map(column => text(8pt, strong(column.heading)))),
    ..it.rows.flatten(),
  ),
  Listing: it => {
    set text(7.5pt)
    let widest = calc.max(..it.entries.map(((name, value)) => (name + value).clusters().len()))
    let count = calc.clamp(calc.floor(96 / (widest + 3)), 2, 6)
    let entry((name, value)) = grid(
      columns: (1fr, auto),
      column-gutter: 4pt,
      text(grey, breakable(name, longest: 10)), value,
    )
    block(sticky: true, below: 3pt, text(8.5pt, strong(it.heading)))
    grid(
      columns: (1fr,) * count,
      column-gutter: 14pt,
      inset: (y: 3pt),
      stroke: (bottom: hairline),
      ..it.entries.map(entry),
    )
  },
  Remark: it => {
    let colour = if it.alarming { red } else { grey }
    block(
      stroke: (left: 2pt + colour),
      inset: (left: 7pt, y: 2pt),
      spacing: 7pt,
      grid(columns: (25mm, 1fr), text(colour, strong(it.label)), breakable(it.text)),
    )
  },
  Figure: it => block(breakable: false, {
    image(bytes(it.plot), format: "svg", width: 100%, alt: it.caption)
    block(above: 4pt, text(8pt, grey, it.caption))
  }),
  Signatures: it => grid(
    columns: (1fr,) * it.labels.len(),
    column-gutter: 8mm,
    ..it.labels.map(label => block(
      breakable: false,
      inset: (top: 11mm),
      stack(spacing: 4pt, line(length: 100%, stroke: 0.5pt + ink), text(8pt, grey, label)),
    )),
  ),
)

#set document(title: report.title)
#set text(9pt, ink, font: sys.inputs.font, lang: "en", ligatures: false)
#set par(spacing: 9pt)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 22mm, bottom: 20mm),
  header: if report.stamp != "" {
    block(width: 100%, fill: red, inset: 5pt, align(center, text(white, strong(report.stamp))))
  },
  footer: context {
    set text(7.5pt, grey)
    grid(
      columns: (1fr, auto),
      shortened(report.title, 40),
      [#report.imprint · Page #counter(page).display("1 of 1", both: true)],
    )
  },
)
#show heading: set text(11pt, blue)
#show heading: set block(above: 16pt, below: 8pt)

#text(grey, report.subject)
#block(above: 9pt, below: 14pt, text(17pt, strong(breakable(report.title, longest: 24))))

#let verdict-colour = if report.verdict.alarming { red } else { blue }
#block(
  width: 100%,
  inset: 11pt,
  fill: verdict-colour.lighten(93%),
  stroke: (left: 3pt + verdict-colour),
  stack(spacing: 9pt, text(15pt, verdict-colour, strong(report.verdict.label)), report.verdict.text),
)

#for section in report.sections {
  let kinds = section.blocks.map(it => it.kind)
  // Signatures stay on one page with what they sign for, and short tables stay whole.
  let whole = kinds.any(kind => kind in ("Signatures", "Table")) and section.blocks.all(
    it => it.at("rows", default: ()).len() <= 15,
  )
  block(breakable: not whole, above: 16pt, width: 100%, {
    heading(section.heading)
    for (index, it) in section.blocks.enumerate() {
      layouts.at(it.kind)(it + (leads: index == 0 and kinds.len() > 1))
    }
  })
}
