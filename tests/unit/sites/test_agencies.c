/* Site lists under the headings that agencies publish, with rows of our own. */
#include <string.h>

#include "sites/sites.h"
#include "support/testing.h"

static const SiteOptions defaults = {"", "", "", "", .merge_m = 50};

/* The sites as "name lon lat|...", or the message of the refusal. */
static void assert_reads(const char *text, SiteOptions options, const char *expected) {
    Error error;
    SiteList list = {0};
    Text found = {0};
    if (sites_parse(text, strlen(text), &options, &list, &error) != PCCTP_OK)
        text_add(&found, error.message);
    else
        for (int i = 0; i < list.sites.count; i++)
            text_format(&found, "%s%s %.3f %.3f", i ? "|" : "", list.sites.items[i].name,
                        list.sites.items[i].lon, list.sites.items[i].lat);
    if (strcmp(text_string(&found), expected) != 0)
        test_failed(__FILE__, __LINE__, "got %s\nnot %s\nfrom %s", found.data, expected, text);
    text_free(&found);
    sites_free(&list);
}

#define USUAL "Start -80.080 45.450|North basin -80.100 45.500"

static void the_stations_name_is_found_among_other_names(void **state) {
    (void)state;
    /* Each is the owner, a code, what was measured, the name, the latitude and the longitude. */
    static const char *const headers[] = {
        "OrganizationFormalName,MonitoringLocationIdentifier,CharacteristicName,"
        "MonitoringLocationName,ActivityLocation/LatitudeMeasure,ActivityLocation/LongitudeMeasure",
        "Org_FormalName,Location_Identifier,Result_Characteristic,Location_Name,"
        "Location_LatitudeStandardized,Location_LongitudeStandardized",
        "DatasetName,MonitoringLocationID,CharacteristicName,MonitoringLocationName,"
        "MonitoringLocationLatitude,MonitoringLocationLongitude",
        "organizationformalname,monitoringlocationidentifier,characteristicname,"
        "monitoringlocationname,latitudemeasure,longitudemeasure",
        "agency_cd,site_no,parm_nm,station_nm,dec_lat_va,dec_long_va",
        "waterBodyName,monitoringSiteIdentifier,observedPropertyDeterminandLabel,"
        "monitoringSiteName,lat,lon",
        "sample.purpose.label,sample.samplingPoint.notation,determinand.label,"
        "sample.samplingPoint.label,sample.samplingPoint.lat,sample.samplingPoint.long",
        "Lake Name,Site ID,Test,Site Description,Latitude,Long",
        "PROV_TERR,SITE_NO,VARIABLE,SITE_NAME,LATITUDE,LONGITUDE",
        "Organiza_1,Monitoring,Characteri,Monitori_1,LatitudeMe,LongitudeM",
        "OWNER,STATION_NU,PARM,STATION_NA,LATITUDEME,LONGITUDEM",
        "OWNERNAME,STATIONID,TESTNAME,STATIONNAME,DECLAT,DECLONG",
        "owner,id,test,locality,decimallat,decimallon",
        "Name,StnID,Test,StnName,LATDD,LONGDD",
        "Site,Code,Name,Station,GPSLatitude,GPSLongitude",
        "a,b,c,d,SITELATITU,SITELONGIT",
        "Latin name,Plate,Longest,long_name,Latit,Longit",
    };
    for (int i = 0; i < COUNT_OF(headers); i++)
        for (int samples = 1; samples <= 2; samples++) {
            Text text = {0};
            text_format(&text, "%s\n", headers[i]);
            for (int sample = 0; sample < samples; sample++)
                text_format(&text,
                            "Water Office,W-1,%s,North basin,45.5000%d,-80.1\n"
                            "Water Office,W-2,%s,Start,45.45,-80.0800%d\n",
                            sample ? "Total" : "pH", sample, sample ? "Total" : "pH", sample);
            assert_reads(text.data, defaults, USUAL);
            text_free(&text);
        }
}

static void coordinates_are_found_in_each_agencys_form(void **state) {
    (void)state;
    static const char *const files[] = {
        "#  dec_lat_va -- Decimal latitude\n#  coord_acy_cd -- Latitude-longitude accuracy\n"
        "station_nm\tlat_va\tlong_va\tdec_lat_va\tdec_long_va\n50s\t16s\t16s\t16s\t16s\n"
        "Start\t452700\t0800448\t45.45\t-80.08\nNorth basin\t453000\t0800600\t45.5\t-80.1\n",
        "Site,Latitude (DMS),Long (DMS W)\nStart,452700,800448\nNorth basin,453000.0,0800600\n",
        "X,Y,Site,LatitudeMeasure,LongitudeMeasure\n-8914465,5692000,Start,45.45,-80.08\n"
        "-8916691,5700000,North basin,45.5,-80.1\n",
        "Site,Latitude,Longitude,LatitudeStandardized,LongitudeStandardized\n"
        "Start,1,2,45.45,-80.08\nNorth basin,3,4,45.5,-80.1\n",
    };
    for (int i = 0; i < COUNT_OF(files); i++)
        assert_reads(files[i], defaults, USUAL);
    assert_reads("lat_dd,lat_mm,lon\n45,27,-80\n", defaults,
                 "line 1: both \"lat_dd\" and \"lat_mm\" could be the latitude; keep one, or set "
                 "sites.lat_column");
    SiteOptions utm = defaults;
    utm.epsg = 32617;
    assert_reads("name,lat,lon,easting,northing\nStart,1,2,571940,5033354\n", utm,
                 "Start -80.080 45.450");
}

static void samples_merge_only_at_one_place_and_under_one_name(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"lon,lat,test\n1,2,ph\n1,2.00005,o2\n1,2.001,ph\n1,2.001,o2\n",
         "start 1.000 2.000|site 1 1.000 2.001"},
        {"Sample ID,lon,lat\nA1,1,2\nA2,1,2\nA3,3,4\nA4,3,4\n",
         "start 1.000 2.000|site 1 3.000 4.000"},
        {"name,lon,lat\nph,1,2\no2,1,2\nph,3,4\no2,3,4\n", "start 1.000 2.000|site 1 3.000 4.000"},
        {"name,lon,lat\nDeep,1,2\nDEEP,1,2.0004\nDeep,1,2.001\n",
         "Deep 1.000 2.000|Deep (2) 1.000 2.001"},
        {"name,lon,lat\nstart,1,2\njetty,1,2\n", "start 1.000 2.000|jetty 1.000 2.000"},
        {"name,lon,lat\na,179.99999,2\na,-179.99999,2\n", "a 180.000 2.000"},
        {"OrganizationName,lon,lat\nUs,1,2\nThem,3,4\n", "start 1.000 2.000|site 1 3.000 4.000"},
        {"Site ID,Site Description,lon,lat\n1,Deep,1,2\n2,Deep,3,4\n",
         "1 1.000 2.000|2 3.000 4.000"},
        {"Name,Station,lon,lat\nAl,A,1,2\nAl,B,3,4\nJo,C,5,6\n",
         "A 1.000 2.000|B 3.000 4.000|C 5.000 6.000"},
        {"id,name,lon,lat\nA,Bay,1,2\nSTART,Ramp,3,4\n", "Ramp 3.000 4.000|Bay 1.000 2.000"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_reads(cases[i][0], defaults, cases[i][1]);
    SiteOptions wide = defaults;
    wide.merge_m = 200;
    assert_reads("name,lon,lat\nDeep,1,2\nDeep,1,2.001\n", wide, "Deep 1.000 2.000");
}

static void every_choice_can_be_overridden(void **state) {
    (void)state;
    const char *text = "id,name,agency,lon,lat,E,N\nA,start,Us,1,2,5,6\nB,Bay,Them,3,4,7,8\n";
    static const struct {
        SiteOptions options;
        const char *expected;
    } cases[] = {
        {{"AGENCY", "e", "n", .start = "them"}, "Them 7.000 8.000|Us 5.000 6.000"},
        {{"", "", "N", .start = "B"}, "Bay 3.000 8.000|start 1.000 6.000"},
        {{"nam", "", "", .start = ""},
         "sites.name_column: there is no column \"nam\"; there are \"name\", \"id\", \"E\", \"N\""},
        {{"", "W", "", .start = ""},
         "no header has both W and a latitude (sites.lon_column and lat_column)"},
        {{"", "", "", .start = "Bai"},
         "sites.start: no site is named \"Bai\"; the nearest is \"Bay\" (names from \"name\", "
         "longitude from \"lon\", latitude from \"lat\")"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_reads(text, cases[i].options, cases[i].expected);
    assert_reads("lon,lat\n1,2\n3,4\n", (SiteOptions){"", "", "", .start = "site 1"},
                 "site 1 3.000 4.000|site 0 1.000 2.000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stations_name_is_found_among_other_names),
        cmocka_unit_test(coordinates_are_found_in_each_agencys_form),
        cmocka_unit_test(samples_merge_only_at_one_place_and_under_one_name),
        cmocka_unit_test(every_choice_can_be_overridden),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
