# Moves on to the next plot of the picture.

if (panel > 0) { unset label; unset object }
panel = panel + 1
panel_top = height - legend_height - (panel - 1) * (panel_height + axis_height)
panel_bottom = panel_top - panel_height
set tmargin at screen panel_top / height
set bmargin at screen panel_bottom / height
unset logscale
set autoscale
set ytics autofreq
set xtics autofreq offset 0, format eq 'svg' ? 0.4 : 0.1
set label x_title at graph 0.5, screen (panel_bottom - 36) / height center font font_at(1.1)
set label y_title at screen 10 / width, graph 0.5 center rotate font font_at(1.1)
