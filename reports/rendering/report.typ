// Places what pdf.py has measured. Strings from the JSON are shown as they are, and never evaluated.
#let report = json("report.json")
#let (accent, tint, band, rule, quiet) = {
  ("accent", "tint", "band", "rule", "quiet").map(name => rgb(report.colours.at(name)))
}

#set document(title: report.title, author: report.author)
#set text(
  font: ("Source Sans Pro", "DejaVu Sans"),
  lang: lower(report.language.first()),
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

#let logo(width, height) = if report.logo != none {
  image(report.logo.path, width: calc.min(width, height * report.logo.aspect))
}

#let sheet(measures, running) = {
  let small = text.with(size: 8pt * measures.scale, fill: quiet)
  let page-number = context {
    let words = report.words.page.replace("{page}", str(here().page()))
    words.replace("{pages}", str(counter(page).final().first()))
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
      logo(40mm * measures.scale, 8mm * measures.scale),
    )),
    footer: small(report.reference + h(1fr) + (report.volume, page-number).filter(x => x != "").join(" · ")),
  )
}

#let led((lead, words)) = if lead == "" { words } else { strong(lead) + " " + words }

#let item((lead, words)) = if lead == "•" {
  par(hanging-indent: 0.5em, "•\u{a0}" + words)
} else { par(led((lead, words))) }

#let rich-cell(cell) = {
  let body = cell.at("text", default: none)
  let style = cell.at("style", default: none)
  if "items" in cell {
    // Paragraphs are slow, and one item needs none.
    body += if cell.items.len() == 1 { led(cell.items.first()) } else { cell.items.map(item).join() }
  }
  if cell.at("note", default: "") != "" {
    if body not in ("", none) and cell.at("items", default: ()).len() < 2 { body += linebreak() }
    body += text(size: 0.88em, cell.note)
  }
  if style == "strong" { body = strong(body) }
  if style == "quiet" { body = text(fill: quiet, style: "italic", body) }
  if "light" in cell { body = text(fill: white, body) }
  let placed = table.cell(
    rowspan: cell.at("down", default: 1),
    colspan: cell.at("across", default: 1),
    fill: if "fill" in cell { rgb(cell.fill) } else if style == "band" { band } else { auto },
    breakable: if "whole" in cell { false } else { auto },
    body,
  )
  if style == "band" { table.header(level: 2, placed) } else { placed }
}

#let header-cell(cell) = {
  let cell = if type(cell) == str { (text: cell) } else { cell }
  table.cell(
    rowspan: cell.at("down", default: 1),
    colspan: cell.at("across", default: 1),
    fill: accent,
    text(fill: white, weight: 600, cell.text),
  )
}

#let grid-of(content) = {
  set text(size: content.size * 1pt)
  set par(leading: 0.48em, spacing: 0.7em)
  table(
    columns: content.widths.map(width => width * 1mm),
    align: content.centred.map(centred => if centred { center } else { left }),
    fill: if content.header == () { (x, _) => if x == 0 { tint } },
    inset: (x: report.inset * 1em, y: 0.5em),
    stroke: 0.4pt + rule,
    ..if content.header != () { (table.header(..content.header.map(header-cell)),) },
    ..content.cells.map(cell => if type(cell) == str { cell } else { rich-cell(cell) }),
  )
}

#let show-block(content) = {
  let kind = content.type
  if kind == "table" {
    block(breakable: not content.short, grid-of(content))
  } else if kind == "pictures" {
    block(breakable: false, width: 100%, above: 1.6em, below: 1.6em, grid(
      columns: content.pictures.map(_ => 1fr),
      align: center + bottom,
      row-gutter: 0.6em,
      ..content.pictures.map(((path, width, _)) => image(path, width: width * 1mm)),
      ..content.pictures.map(each => align(top, text(size: 0.88em, fill: quiet, each.last()))),
    ))
  } else if kind == "paragraph" {
    par(content.text)
  } else if kind == "note" {
    par(text(size: 0.85em, fill: quiet, content.text))
  } else {
    if kind == "page" { pagebreak(weak: true) }
    heading(level: if kind == "subheading" { 3 } else { 2 }, content.text)
  }
}

#set page(..sheet(report.page, report.subtitle))

#if report.cover != none {
  page(header: none, footer: none, {
    logo(70mm * report.page.scale, 28mm * report.page.scale)
    v(2fr)
    block(text(size: 1.4em, fill: quiet, report.subtitle))
    line(length: 100%, stroke: 1.5pt + accent)
    block(above: 1.6em, text(size: 2.6em, weight: 600, fill: accent, report.title))
    if report.volume != "" { block(above: 2em, text(size: 1.4em, report.volume)) }
    v(3fr)
    grid-of(report.cover)
  })
}

#if report.contents {
  heading(outlined: false, bookmarked: true, report.words.contents)
  outline(title: none, depth: 2, indent: 1.6em)
  pagebreak(weak: true)
}

#let show-section(section) = {
  counter(heading).update(section.number - 1)
  heading(level: 1, numbering: "1", section.title)
  for content in section.blocks { show-block(content) }
}

// Upright sections run on from each other. One that lies on its side has pages of its own.
#for section in report.sections {
  if section.page == report.page {
    show-section(section)
    if section.sheets { pagebreak(weak: true) }
  } else {
    set page(..sheet(section.page, report.subtitle + " · " + section.title))
    set text(size: section.page.text_size * 1pt)
    show-section(section)
  }
}
