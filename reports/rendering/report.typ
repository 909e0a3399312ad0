// Places what pdf.py has measured. Strings from the JSON are shown as they are, and never evaluated.
#let report = json("report.json")
#let (accent, tint, band, rule, quiet) = {
  ("accent", "tint", "band", "rule", "quiet").map(name => rgb(report.colours.at(name)))
}

#set document(title: report.title, author: report.author)
#set text(
  font: json("fonts.json"),
  lang: report.language,
  size: report.page.text_size * 1pt,
  hyphenate: false,
  ligatures: false,
)
#set par(leading: 0.6em, spacing: 1em, linebreaks: "simple")
#set strong(delta: 200)
#show heading: set text(fill: accent, weight: 600)
#show heading.where(level: 1): set text(size: 1.2em)
#show heading.where(level: 1): set block(above: 1.9em, below: 0.9em)
#show heading.where(level: 2): set text(size: 1.05em)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 3): set text(size: 1.08em)
#show heading.where(level: 3): set block(above: 1.3em, below: 0.7em)
#show outline.entry.where(level: 1): set block(above: 1em)
#show outline.entry.where(level: 1): set text(weight: 600)
#set outline.entry(fill: text(fill: rule, repeat(gap: 0.2em)[.]))

#let alarm = rgb("#b3261e")

#let logo(given, width, height) = if given != none {
  box(image(given.path, width: calc.min(width, height * given.aspect)))
}

// In a list, every second piece is a tag that may not break.
#let words(given) = if type(given) == array {
  for (index, piece) in given.enumerate() { if calc.odd(index) { box(piece) } else { [#piece] } }
} else { given }

#let sheet(measures, running) = {
  let small = text.with(size: 8pt * measures.scale, fill: quiet)
  let page-number = context {
    let said = report.words.page.replace("{page}", str(here().page()))
    said.replace("{pages}", str(counter(page).final().first()))
  }
  (
    width: measures.width * 1mm,
    height: measures.height * 1mm,
    margin: (x: measures.side * 1mm, top: measures.top * 1mm, bottom: measures.bottom * 1mm),
    header-ascent: 4mm * measures.scale,
    header: small(grid(
      columns: (1fr, auto),
      align: (left + bottom, right + bottom),
      inset: (bottom: 0.6em),
      stroke: (bottom: 0.5pt + rule),
      strong(report.short-title) + linebreak() + running,
      report.logos.map(each => logo(each, 30mm * measures.scale, 8mm * measures.scale)).join(h(4mm)),
    )),
    foreground: if report.mark != "" {
      place(top + center, dy: 6mm, text(size: 10pt * measures.scale, weight: 700, fill: alarm, report.mark))
    },
    footer: small(report.reference + h(1fr) + (report.volume, page-number).filter(x => x != "").join(" · ")),
  )
}

#let led((lead, rest)) = if lead == "" { words(rest) } else { strong(words(lead)) + " " + words(rest) }

#let rich-cell(cell, repeats: true) = {
  let body = words(cell.at("text", default: none))
  let style = cell.at("style", default: none)
  if style == "strong" and body != none { body = strong(body) }
  if "items" in cell {
    if body not in ("", none) and cell.items.len() == 1 { body += linebreak() }
    // Paragraphs are slow, and one item needs none.
    body += if cell.items.len() == 1 { led(cell.items.first()) } else { cell.items.map(led).map(par).join() }
  }
  if cell.at("note", default: "") != "" {
    if body not in ("", none) and cell.at("items", default: ()).len() < 2 { body += linebreak() }
    body += text(size: 0.88em, words(cell.note))
  }
  if style == "quiet" { body = text(fill: quiet, style: "italic", body) }
  if "light" in cell { body = text(fill: white, body) }
  let placed = table.cell(
    rowspan: cell.at("down", default: 1),
    colspan: cell.at("across", default: 1),
    fill: if "fill" in cell { rgb(cell.fill) } else if style == "band" { band } else { auto },
    breakable: if "breaks" in cell { true } else { auto },
    body,
  )
  if style == "band" and repeats { table.header(level: 2, placed) } else { placed }
}

#let header-cell(cell) = {
  let cell = if type(cell) == str { (text: cell) } else { cell }
  table.cell(
    rowspan: cell.at("down", default: 1),
    colspan: cell.at("across", default: 1),
    fill: accent,
    text(fill: white, weight: 600, words(cell.text)),
  )
}

#let grid-of(content) = {
  // pdf_tables.py counts on these measures, in any font.
  set text(size: content.size * 1pt, top-edge: 0.66em)
  set par(leading: 0.48em, spacing: 0.7em)
  let header = content.header.map(header-cell)
  if content.running != "" {
    let name = text(weight: 600, fill: accent, content.running)
    header.insert(0, table.cell(colspan: content.widths.len(), align: left, fill: tint, name))
  }
  let last = content.last.map(cell => if type(cell) == str { cell } else { rich-cell(cell, repeats: false) })
  table(
    columns: content.widths.map(width => width * 1mm),
    rows: content.heights.map(height => if height == none { auto } else { height * 1em }),
    align: content.centred.map(centred => if centred { center } else { left }),
    fill: if content.header == () { (x, _) => if x == 0 { tint } },
    inset: (x: report.inset * 1em, y: 0.5em),
    stroke: 0.4pt + rule,
    ..if header != () { (table.header(..header),) },
    ..content.cells.map(cell => if type(cell) == str { cell } else { rich-cell(cell) }),
    ..if last != () { (table.footer(repeat: false, ..last),) },
  )
}

#let spans(content) = for (piece, look) in content.spans {
  let body = [#words(piece)]
  if "b" in look { body = strong(body) }
  if "i" in look { emph(body) } else { body }
}

// Moves on to the next page unless this share of one is free.
#let needs(share, measures) = {
  let height = share * (measures.height - measures.top - measures.bottom) * 1mm
  block(breakable: false, height: height, below: 0pt)
  v(-height)
}

#let show-words(content) = {
  let (kind, body) = (content.type, spans(content))
  if kind == "paragraph" and content.depth > 0 {
    let columns = (content.depth * 1.8em, 1fr)
    block(spacing: 0.75em, grid(columns: columns, align(right, content.mark + h(0.6em)), body))
  } else if kind == "paragraph" {
    par(body)
  } else if kind == "note" {
    block(sticky: true, text(size: 0.85em, fill: quiet, body))
  } else if kind == "warning" {
    block(sticky: true, text(size: 0.9em, weight: 600, fill: alarm, body))
  } else {
    heading(level: if kind == "subheading" { 3 } else { 2 }, body)
  }
}

#let show-block(content) = {
  let kind = content.type
  if kind == "section" {
    heading(level: 1, numbering: (..) => content.number + "\u{a0}", content.title)
  } else if kind == "table" {
    block(breakable: not content.short, grid-of(content))
  } else if kind == "pictures" {
    block(breakable: false, width: 100%, above: 1.4em, below: 1.4em, grid(
      columns: content.pictures.map(_ => 1fr),
      align: center + bottom,
      row-gutter: 0.6em,
      ..content.pictures.map(((path, width, _)) => image(path, width: width * 1mm)),
      ..content.pictures.map(each => align(top, text(size: 0.88em, fill: quiet, each.last()))),
    ))
  } else if kind == "attached" {
    for (index, width) in content.widths.enumerate() {
      if index > 0 { pagebreak(weak: true) }
      align(center, block(stroke: 0.4pt + rule, image(content.path, page: index + 1, width: width * 1mm)))
    }
  } else {
    show-words(content)
  }
}

#set page(..sheet(report.page, report.subtitle))

#if report.cover != none {
  let scale = report.page.scale
  let stripe = place(left, rect(width: 7mm * scale, height: 100%, fill: accent))
  page(header: none, footer: none, background: stripe, {
    report.logos.filter(each => each != none).map(each => logo(each, 65mm * scale, 24mm * scale)).join(h(1fr))
    v(2fr)
    block(width: 100%, fill: accent, inset: (x: 9mm * scale, y: 13mm * scale), {
      set text(fill: white)
      block(text(size: 1.4em, report.subtitle))
      let size = if report.title.len() > 120 { 1.8em } else { 2.6em }
      block(above: 1.8em, text(size: size, weight: 600, report.title))
      if report.volume != "" { block(above: 2em, text(size: 1.4em, report.volume)) }
    })
    v(3fr)
    grid-of(report.cover)
  })
}

#if report.extract != "" { block(text(size: 0.9em, weight: 600, fill: alarm, report.extract)) }

#if report.control != () {
  heading(outlined: false, bookmarked: true, report.words.control)
  for content in report.control { show-block(content) }
}

#if report.contents {
  heading(outlined: false, bookmarked: true, report.words.contents)
  outline(title: none, depth: 2, indent: 1.6em)
}

#let show-run(run) = for content in run.blocks {
  let share = content.at("needs", default: 0)
  if share == 1 { pagebreak(weak: true) } else if share > 0 { needs(share, run.page) }
  show-block(content)
}

// Sections on the same paper run on from each other.
#for run in report.runs {
  if run.page == report.page {
    show-run(run)
  } else {
    set page(..sheet(run.page, report.subtitle))
    set text(size: run.page.text_size * 1pt)
    show-run(run)
  }
}
