# Draws the "Ratio" column of Markdown tables as bars on a logarithmic scale.
BEGIN { FS = " *\\| *"; left = 290; decade = 110 }
$2 == "Work" || $2 == "Input" { for (i = 1; i < NF; i++) if ($i == "Ratio") column = i; next }
column && $column + 0 > 0 { label[++rows] = $2; ratio[rows] = $column + 0 }
END {
  height = 20 * rows + 60
  printf "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='%d' font-family='sans-serif' font-size='12'>\n", height
  print "<rect width='100%' height='100%' fill='white'/>"
  printf "<text x='%d' y='16'>The peer's CPU time over canal's</text>\n", left
  for (k = 0; k <= 4; k++) {
    x = left + k * decade
    printf "<path d='M%d 24V%d' stroke='#ccc'/><text x='%d' y='%d' text-anchor='middle'>%d</text>\n", x, height - 26, x, height - 10, 10 ^ k
  }
  for (i = 1; i <= rows; i++) {
    end = left + decade * log(ratio[i]) / log(10)
    y = 20 * i + 10
    printf "<text x='%d' y='%d' text-anchor='end'>%s</text>", left - 10, y + 11, label[i]
    printf "<path d='M%d %dH%.1f' stroke='#4a7fb5' stroke-width='14'/>", left, y + 7, end
    printf "<text x='%.1f' y='%d'>%s</text>\n", (end > left ? end : left) + 5, y + 11, ratio[i]
  }
  print "</svg>"
}
