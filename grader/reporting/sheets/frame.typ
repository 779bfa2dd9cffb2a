// Putting things at the places that `grader/intake/scans/layout.py` gives them.

// A rect is (left, top, right, bottom), in points from the top left of the frame.
#let at(rect, body, ..style) = {
  let (x, y, right, bottom) = rect.map(side => side * 1pt)
  place(top + left, dx: x, dy: y, block(width: right - x, height: bottom - y, ..style, body))
}

#let svg(source, ..size) = image(bytes(source), format: "svg", ..size)

// Shrunk if need be, since nothing may stray into the clear space around a box.
#let fitted(body) = layout(room => {
  let factor = 1
  while factor > 0.2 and measure(body, width: room.width / factor).height * factor > room.height + 0.1pt {
    factor *= 0.94
  }
  place(top + left, scale(factor * 100%, origin: top + left, reflow: true, block(width: room.width / factor, body)))
})

#let one-line(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else {
    scale(room.width / width * 100%, origin: left, reflow: true, box(width: width + 1pt, body))
  }
})
