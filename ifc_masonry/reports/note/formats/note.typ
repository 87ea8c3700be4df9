// Sets the blocks of document.py, which arrive as JSON with their class name under "is".
#let note = json(bytes(sys.inputs.note))

#set document(title: note.title, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: note.lang, fill: rgb("#1a1a1a"))
#set par(leading: 0.55em, spacing: 0.8em)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 15mm, top: 15mm, bottom: 18mm),
  footer: context text(8pt, fill: luma(85), grid(
    columns: (1fr, auto),
    gutter: 5mm,
    note.title,
    counter(page).display("1 / 1", both: true),
  )),
)
#show heading: set block(above: 1.3em, below: 0.7em)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(12pt)
#show heading.where(level: 3): set text(10.5pt)
#show math.equation: set text(10pt)
#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set block(spacing: 2mm)

#let row(nodes) = nodes.map(node => {
  if node.is == "Atom" {
    if node.kind == "letter" {
      node.text.clusters().map(letter => math.italic(symbol(letter))).join()
    } else if node.kind == "operator" {
      math.class("relation", symbol(node.text))
    } else {
      math.class("normal", text(font: "Libertinus Serif", node.text))
    }
  } else if node.is == "Fraction" {
    math.frac(math.display(row(node.above)), math.display(row(node.below)))
  } else if node.is == "Script" and node.raised {
    math.attach(row(node.base), tr: row(node.script))
  } else if node.is == "Script" {
    math.attach(row(node.base), br: row(node.script))
  } else if node.is == "Root" {
    math.root(if node.degree != "" { node.degree }, row(node.body))
  } else {
    math.lr([#symbol(node.left)#row(node.body)#symbol(node.right)])
  }
}).join()

// A name with no spaces must be able to break, or it would run into the next cell.
#let breakable(words) = words.replace(regex("\\S{12,}"), long => {
  long.text.replace(regex("[_:/\\\\]|[^_:/\\\\]{23}"), part => part.text + "\u{200b}")
})

#let inline(part) = {
  if type(part) == str {
    breakable(part)
  } else if part.is == "Maths" {
    for line in part.lines { math.equation(block: true, row(line)) }
  } else {
    let body = breakable(part.text)
    if part.bold { body = strong(body) }
    if part.colour != "" { body = text(fill: rgb(part.colour), body) }
    if part.link in note.anchors { link(label(part.link), body) } else { body }
  }
}

#let tabulate(part) = {
  let ruled = part.style == "grid"
  let titles = part.columns.map(column => table.cell(fill: luma(238), text(8pt, strong(column.title))))
  set text(if ruled { 9pt } else { 8pt }, hyphenate: true)
  set table.cell(breakable: false)
  table(
    columns: part.columns.map(column => column.share * 1fr),
    align: part.columns.map(c => (if c.numeric { right } else { left }) + (if ruled { top } else { horizon })),
    inset: (x: 1.2mm, y: if ruled { 1.1mm } else { 1.5mm }),
    stroke: if ruled { 0.15mm + luma(154) } else { (_, _) => (bottom: 0.1mm + luma(221)) },
    ..if part.headed { (table.header(..titles),) },
    ..part.rows.map(cells => cells.enumerate().map(((x, cell)) => {
      if ruled or calc.odd(x) { inline(cell) } else { text(10pt, inline(cell)) }
    })).flatten(),
  )
}

#for part in note.blocks {
  if part.is == "Heading" {
    if part.new_page { pagebreak(weak: true) }
    if part.level == 0 {
      block(below: 1em, text(20pt, strong(part.text)))
    } else if part.anchor == "" {
      heading(level: part.level, outlined: false, breakable(part.text))
    } else {
      [#heading(level: part.level, breakable(part.text))#label(part.anchor)]
    }
  } else if part.is == "Paragraph" {
    let body = part.parts.map(inline).join()
    if part.style == "verdict" {
      block(width: 100%, inset: 3mm, stroke: 0.4mm, text(13pt, body))
    } else {
      block(sticky: part.style == "lead", body)
    }
  } else if part.is == "Bullets" {
    list(indent: 2mm, ..part.items.map(breakable))
  } else if part.is == "NoteTable" {
    block(breakable: not part.whole, tabulate(part))
  } else if part.is == "Picture" {
    block(width: 100%, breakable: false, above: 4mm, below: 4mm, align(center, {
      image(bytes(part.drawing.svg), format: "svg", width: part.drawing.width * 1mm, alt: part.caption)
      if part.caption != "" { text(9pt, emph(part.caption)) }
    }))
  } else {
    outline(title: none, indent: 6mm)
  }
}
