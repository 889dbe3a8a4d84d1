import json
import subprocess

import pytest

from ontotrail.core import OntotrailError, ReadError, Repository


def current(repository, key, at=None):
    return {
        each["attribute"].rpartition("#")[2]: f"{each['value']} {each['unit']}".strip()
        for each in repository.services(at).ratings(key)
    }


def places(rows):
    return [(row["key"], row["rank"], row["score"] and round(row["score"], 1)) for row in rows]


def test_submissions_give_the_current_value_the_mean_the_count_and_the_last_time(cli, path):
    cli("add-service", path, "van-1", "car rental", "--provider", "Provider G")
    for value, time in (("0.3 s", "2025-01-02"), ("100ms", "2025-01-03"), ("7 hops", "2025-01-01")):
        cli("rate", path, "van-1", "latency", value, "--time", time)
    (found,) = json.loads(cli("ratings", path, "van-1", "--format", "json").out)
    assert [found[name] for name in ("value", "unit", "mean", "count", "time")] == [
        "100",
        "ms",
        200,
        3,
        "2025-01-03T00:00:00Z",
    ]
    assert "200 ms (of 2)" in cli("ratings", path, "van-1").out
    assert "0.3 s" in cli("ratings", path, "van-1", "--as-of", "2025-01-02").out
    assert "cannot be changed" in cli("add-service", path, "van-1", "BikeRental", status=2).err
    assert "van-1" in cli("services", path, "VehicleRental").out


def test_ratings_and_services_follow_renames_and_merges_both_ways(repository):
    repository.apply(
        "RenameEntity(services, latency, delay)\nRenameClass(services, CarRental, Cars)\nMergeEntities(services, BikeRental, Cars)"
    )
    repository.apply("AddObjectProperty(services, latency)")
    repository.services().rate("car-1", "delay", 5, unit="ms", time="2024-05-01")
    assert current(repository, "car-1") == {
        "availability": "99.2 %",
        "delay": "180 ms",
        "price": "42 EUR",
        "rangeOfCars": "Average",
    }
    assert current(repository, "car-1", "v1")["responseTime"] == "5 ms"
    assert (len(repository.services().listed("Cars")), len(repository.services("v3").listed("CarRental"))) == (5, 4)


def test_selection_by_limits_and_weights(repository):
    rows = repository.services().select(
        "CarRental", limits=["latency <= 0.2 s"], weights={"price": 3, "rangeOfCars": 1}
    )
    # Prices run from 42 to 120, so 55 gets 65/78 of 75 points. Average lies halfway between Poor and Good.
    assert places(rows) == [("car-1", 1, 87.5), ("car-2", 1, 87.5), ("car-4", 3, 0), ("car-3", None, None)]
    assert rows[1]["reasons"] == [
        "price 55 EUR (best 42 EUR, worst 120 EUR): 62.5 of 75.0 points",
        "rangeOfCars Good (best Good, worst Poor): 25.0 of 25.0 points",
    ]
    assert rows[3]["reasons"] == ["latency is 0.32 s, and must be at most 0.2 s"]
    dearest = repository.services().select(
        "VehicleRental", limits=["rangeOfCars >= Poor"], weights={"price": 1}, more_is_better={"price": True}, mean=True
    )
    assert (dearest[0]["values"]["https://example.org/services#price"], dearest[-1]["reasons"]) == (
        "122 EUR",
        ["rangeOfCars has not been rated"],
    )


def test_units_are_never_mixed_in_silence(repository, cli, path):
    services = repository.services()
    services.rate("car-2", "price", 1, unit="USD")
    services.rate("car-3", "latency", 0.01, unit="s")
    with pytest.raises(OntotrailError, match="price is rated in EUR and USD; choose the unit"):
        services.select("CarRental", weights={"price": 1})
    with pytest.raises(OntotrailError, match="latency is rated in ms and s; choose the unit"):
        services.select("CarRental", limits=["latency < 100"], weights={"availability": 1})
    assert places(services.select("LuxuryCarRental", weights={"price": 1})) == [("car-4", 1, 100)]
    output = cli("select", path, "CarRental", "--weight", "price=1", "--weight", "latency=1", "--unit", "price=EUR")
    assert "price in USD cannot be compared with EUR" in output.err
    assert "latency in s is converted to ms" in output.err
    assert "1. Placeholder Autos (car-3)  100.0 points" in output.out
    assert "price 1 USD cannot be compared: 0 of 50.0 points" in output.out


def test_a_weight_needs_a_direction(repository):
    repository.apply("AddObjectProperty(services, charm)")
    with pytest.raises(OntotrailError, match="say whether more charm is better"):
        repository.services().select("CarRental", weights={"charm": 1})


LONG = 'Service Key{0}Category{0}Attribute{0}Value{0}Unit{0}Submitted by{0}Date\r\n="007"{0}Car Rental{0}price{0}{1}{0}€{0}"Desk ""é""\n2"{0}{2}\r\n{0}{0}{0}{0}{0}{0}\r\n'


@pytest.mark.parametrize(
    "data",
    [
        LONG.format(",", '"1,234.5"', "3/31/2025").encode("utf-8-sig"),
        LONG.format(";", "1.234,5", "31.03.2025").encode("cp1252"),
        ("sep=|\r\n" + LONG.format("|", "1 234,5", "31/3/25 12:00 AM")).encode(),
        LONG.format("\t", "1234.5", "2025-03-31").encode("utf-16"),
    ],
)
def test_csv_as_spreadsheets_save_it(repository, tmp_path, data):
    (tmp_path / "r.csv").write_bytes(data)
    for _ in range(2):
        repository.services().import_file(tmp_path / "r.csv")
    (found,) = repository.services().ratings("007")
    assert found["submissions"] == [
        {"value": "1234.5", "unit": "€", "predicate": "", "submitter": 'Desk "é"\n2', "time": "2025-03-31T00:00:00Z"}
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "b,Boat,1,\nc,,1,",
            "line 3: 'Boat' names no category.*\nline 4: the service 'c' is new, so it needs a category",
        ),
        ("b,CarRental,1,2/3/2025", "line 3: '2/3/2025' may have the day or the month first"),
        ("b,CarRental,1,5,2025-01-01", "line 3: it has 5 cells"),
        ("doc-1,,3,", "line 3: price is no attribute of DocumentConversion"),
        ('"b,CarRental,1,', "line 3: the row cannot be read"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(repository, tmp_path, rows, message):
    (tmp_path / "r.csv").write_text(f"key,category,price (EUR),date\na,CarRental,1,\n{rows}\n")
    with pytest.raises(ReadError, match=rf"r\.csv, {message}"):
        repository.services().import_file(tmp_path / "r.csv")
    assert len(repository.services().listed()) == 7


def test_owl_s_profiles(repository, tmp_path):
    (tmp_path / "p.ttl").write_text(
        """@prefix : <urn:x:> . @prefix p: <http://www.daml.org/services/owl-s/1.1/Profile.owl#> . @prefix s: <http://www.daml.org/services/owl-s/1.1/Service.owl#> .
        :Wheels s:presents :P . :P a p:Profile ; p:serviceName "Wheels" ; p:contactInformation [ :name "Provider H" ] ;
            p:serviceCategory [ p:categoryName "NAICS" ; p:value "Car rental" ] ;
            p:serviceParameter [ p:serviceParameterName "latency" ; p:sParameter "80 ms" ], [ p:serviceParameterName "radius" ; p:sParameter :Far ] ;
            p:qualityRating [ p:ratingName "rangeOfCars" ; p:rating :Good ] ."""
    )
    assert repository.services().import_file(tmp_path / "p.ttl") == [
        "'radius' of Wheels is no attribute of the ontology, and was left out"
    ]
    assert repository.services().listed("CarRental")[-1] == {
        "key": "urn:x:Wheels",
        "registry": "",
        "provider": "Provider H",
        "name": "Wheels",
        "category": "https://example.org/services#CarRental",
    }
    assert current(repository, "urn:x:Wheels") == {"latency": "80 ms", "rangeOfCars": "Good"}


def test_uddi(repository, tmp_path):
    (file := tmp_path / "u.xml").write_text(
        """<businessDetail xmlns="urn:uddi-org:api_v2" operator="https://uddi.example"><businessEntity businessKey="b1"><name>Provider I</name><businessServices>
        <businessService serviceKey="u1"><name xml:lang="en">Spokes</name><categoryBag>
          <keyedReference tModelKey="t" keyName="category" keyValue="BikeRental"/><keyedReference tModelKey="t" keyName="availability" keyValue="99%"/></categoryBag></businessService>
        <businessService serviceKey="u2"><name>Other</name></businessService></businessServices></businessEntity></businessDetail>"""
    )
    with pytest.raises(ReadError, match="line 4: the service 'Other' names no category"):
        repository.services().import_file(file)
    assert len(repository.services().listed()) == 7
    repository.services().import_file(file, category="CarRental")
    assert [tuple(each.values())[:4] for each in repository.services().listed("BikeRental")][-1] == (
        "u1",
        "https://uddi.example",
        "Provider I",
        "Spokes",
    )
    assert current(repository, "u1") == {"availability": "99 %"}


def test_services_and_ratings_travel_with_push_and_pull(repository, tmp_path):
    subprocess.run(["git", "init", "-q", "--bare", tmp_path / "remote"], check=True)
    repository.push(str(tmp_path / "remote"))
    with Repository.clone(str(tmp_path / "remote"), tmp_path / "other.ontotrail") as other:
        other.services().rate("car-1", "price", 1, unit="EUR")
        other.push()
        repository.pull()
        repository.push()
        assert other.services().select("VehicleRental") == repository.services().select("VehicleRental")
    assert current(repository, "car-1")["price"] == "1 EUR"


def test_a_guessed_encoding_and_rows_above_the_heading_are_noted(repository, tmp_path):
    rows = "Prices in March\n\nkey;category;provider;price (EUR)\nn;CarRental;Café;1,5\n"
    (tmp_path / "r.csv").write_bytes(rows.encode("cp1252"))
    encoding, titles = repository.services().import_file(tmp_path / "r.csv")
    assert "line 4" in encoding
    assert "1252" in encoding
    assert "heading is on line 3" in titles
    assert current(repository, "n") == {"price": "1.5 EUR"}
