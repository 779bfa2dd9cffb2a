// A scanned sheet with its marks. The fields are those of `marked.py`.
#import "frame.typ": at, fitted, one-line, svg
#let data = json(bytes(sys.inputs.data))

#set document(title: "Marked answer sheet of " + data.student)
// As narrow as A4 and as short as Letter, so that it prints on either.
#set page(width: 595pt, height: 792pt, margin: (x: 35.5pt, top: 54pt, bottom: 18pt))
#set text(10pt, number-type: "lining")

#let tones = (
  correct: rgb("1a6b43"), carried: rgb("1f5ba8"), wrong: rgb("b3261e"), review: rgb("805300"), blank: rgb("596273"),
)

#let note(note) = {
  let tone = tones.at(note.verdict)
  let (x, y, right, bottom) = note.rect
  at(note.rect, none, stroke: 1.6pt + tone, fill: tone.transparentize(94%))
  at((x - .8, bottom, right + .8, bottom + 9), fill: tone, inset: (x: 2.5pt), align(horizon, one-line({
    set text(8pt, white)
    strong[#note.verdict #note.marks]
    if note.read != "" [ · read as #note.read]
  })))
}

#for sheet in data.pages {
  pagebreak(weak: true)
  at(data.copied, svg(sheet.picture, width: 100%))
  at((0, -38, 524, -10), fitted(text(tones.wrong)[
    #text(12pt, weight: "bold")[Question #sheet.question: #sheet.score #h(1fr) Total: #data.score] \
    #text(8.5pt, data.notes.join(" "))
  ]))
  for box in sheet.boxes { note(box) }
}
