#include "pipeline/report/wind_rose.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/point.h"
#include "pipeline/report/table.h"

/* Records give tens of degrees, so 12 sectors get three each; 16 would get unequal shares. */
enum { SECTORS = 12, SECTOR_DEG = 360 / SECTORS, BANDS = 6, BAND_M_S = 2 };
enum { CENTRE = 200, RADIUS = 170, MOST_RINGS = 5 };

static const char *const band_colours[BANDS] = {"#fde725", "#7ad151", "#22a884",
                                                "#2a788e", "#414487", "#440154"};

typedef struct {
    double hours[SECTORS][BANDS], by_sector[SECTORS];
    double total, undirected;
    double ring_percent, rim_percent;
    int emptiest; /* sector, where the rings are labelled */
} Rose;

static Rose gather(const RunHeader *header) {
    Rose rose = {0};
    for (int i = 0; i < header->wind_rose.count; i++) {
        WindRoseRow cell = header->wind_rose.items[i];
        rose.total += (double)cell.hours;
        if (cell.from_deg < 0) {
            rose.undirected += (double)cell.hours;
            continue;
        }
        int sector = (cell.from_deg % 360 + SECTOR_DEG / 2) / SECTOR_DEG % SECTORS;
        int band = cell.speed_m_s < 0 ? 0 : cell.speed_m_s / BAND_M_S;
        rose.hours[sector][band < BANDS ? band : BANDS - 1] += (double)cell.hours;
        rose.by_sector[sector] += (double)cell.hours;
    }
    double most_percent = 1;
    for (int sector = 0; sector < SECTORS; sector++) {
        most_percent = fmax(most_percent, 100 * rose.by_sector[sector] / rose.total);
        if (rose.by_sector[sector] < rose.by_sector[rose.emptiest])
            rose.emptiest = sector;
    }
    rose.ring_percent = 5 * ceil(most_percent / MOST_RINGS / 5);
    rose.rim_percent = rose.ring_percent * ceil(most_percent / rose.ring_percent);
    return rose;
}

static Point at_bearing(double bearing_deg, double radius) {
    double angle = bearing_deg * M_PI / 180;
    return (Point){CENTRE + radius * sin(angle), CENTRE - radius * cos(angle)};
}

static void add_band_name(int band, Text *out) {
    if (band < BANDS - 1)
        text_format(out, "%d to %d m/s", band * BAND_M_S, (band + 1) * BAND_M_S);
    else
        text_format(out, "%d m/s or more", band * BAND_M_S);
}

/* The strongest winds come first, as the longest wedge, and each weaker band covers its middle. */
static void add_petal(const Rose *rose, int sector, Text *out) {
    double hours = rose->by_sector[sector], half_deg = 0.45 * SECTOR_DEG;
    for (int band = BANDS - 1; band >= 0; hours -= rose->hours[sector][band--]) {
        if (rose->hours[sector][band] == 0)
            continue;
        double radius = RADIUS * 100 * hours / rose->total / rose->rim_percent;
        Point from = at_bearing(sector * SECTOR_DEG - half_deg, radius);
        Point to = at_bearing(sector * SECTOR_DEG + half_deg, radius);
        text_format(out,
                    "<path fill=\"%s\" d=\"M%d %dL%.1f %.1fA%.1f %.1f 0 0 1 %.1f %.1fZ\">"
                    "<title>From %d°, ",
                    band_colours[band], CENTRE, CENTRE, from.x, from.y, radius, radius, to.x, to.y,
                    sector * SECTOR_DEG);
        add_band_name(band, out);
        text_format(out, ": %.0f h</title></path>\n", rose->hours[sector][band]);
    }
}

static void add_label(Point at, const char *text, Text *out) {
    text_format(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>\n", at.x,
                at.y + 5, text);
}

static void add_rose(const Rose *rose, Text *out) {
    static const char *const compass[] = {"N", "E", "S", "W"};
    text_add(out, "<svg viewBox=\"0 0 560 400\" role=\"img\" aria-label=\"Wind rose\">\n");
    for (int sector = 0; sector < SECTORS; sector++)
        add_petal(rose, sector, out);
    for (int ring = 1; ring <= MOST_RINGS && ring * rose->ring_percent <= rose->rim_percent;
         ring++) {
        double percent = ring * rose->ring_percent, radius = RADIUS * percent / rose->rim_percent;
        char share[16];
        snprintf(share, sizeof share, "%g%%", percent);
        text_format(out, "<circle cx=\"%d\" cy=\"%d\" r=\"%.1f\"/>", CENTRE, CENTRE, radius);
        add_label(at_bearing((rose->emptiest + 0.5) * SECTOR_DEG, radius), share, out);
    }
    for (int i = 0; i < COUNT_OF(compass); i++)
        add_label(at_bearing(90 * i, RADIUS + 16), compass[i], out);
    for (int band = 0; band < BANDS; band++) {
        int y = CENTRE + 24 * (BANDS / 2 - 1 - band);
        text_format(out,
                    "<rect x=\"420\" y=\"%d\" width=\"16\" height=\"16\" fill=\"%s\"/>"
                    "<text x=\"442\" y=\"%d\">",
                    y, band_colours[band], y + 13);
        add_band_name(band, out);
        text_add(out, "</text>\n");
    }
    text_add(out, "</svg>\n");
}

/* `evaluate` keeps the notes, with "earlier run: " before their names. */
static void add_notes(const NamedValues *provenance, Text *out) {
    static const Column columns[] = {{"name", COLUMN_TEXT, "wind"}, {"value", COLUMN_TEXT, ""}};
    Table table = TABLE_WITH(columns);
    for (int i = 0; i < provenance->count; i++) {
        const char *name = strstr(provenance->items[i].name, "wind ");
        if (name) {
            table_add_text(&table, "%s", name + strlen("wind "));
            table_add_text(&table, "%s", provenance->items[i].value);
        }
    }
    table_write_html(&table, provenance->count, out);
    table_free(&table);
}

void wind_rose_write_section(const RunHeader *header, Text *out) {
    Rose rose = gather(header);
    if (rose.total <= 0)
        return;
    text_add(out, "<section id=\"wind\">\n<h2>The wind record</h2>\n<p>Every lake takes its wind "
                  "from this one record, however far away it was measured.</p>\n<figure>");
    add_rose(&rose, out);
    text_add(out, "<figcaption>The share of the ");
    format_quantity(out, rose.total, COLUMN_COUNT);
    text_add(out, " hours used, by where the wind came from and its speed at 10 m. Not drawn: ");
    format_quantity(out, rose.undirected, COLUMN_COUNT);
    text_add(out, " that were calm or have no direction.</figcaption></figure>\n");
    add_notes(&header->provenance, out);
    text_add(out, "</section>\n");
}
