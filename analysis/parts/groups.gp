# Lays the groups of `data` along the x axis, each with its number of instances.

groups = ''
sizes = ''
short(n) = n < 1000 ? sprintf('%d', n) : sprintf('%.0fk', n / 1000.0)
range_name(least, most) = least == most ? sprintf('%d', least) : short(least).'–'.short(most)
take_group(row) = (groups = groups.' '.range_name(column('group'), column('group_most')), \
    sizes = sizes.' '.strcol('instances'), row)
stats data using (is_row_of(1) ? take_group($0) : 0) nooutput
is_crowded = words(groups) > 12
tics_font = font_at(strlen(groups) > 70 ? 0.7 : 1)
set xtics font tics_font
sizes_y = (panel_bottom - 23) / height
set xtics ('' 1)
do for [i = 1:words(groups)] {
    set xtics add (word(groups, i) i)
    set label (is_crowded ? '' : 'n = ').word(sizes, i) at first i, screen sizes_y center \
        font font_at(0.75) textcolor rgb '#555555'
}
if (is_crowded) {
    set label 'n = ' at graph 0, screen sizes_y right font font_at(0.75) textcolor rgb '#555555'
}
x_end = words(groups) + 0.5
