from tests.engine.planners.pods.builders import pod_site


def test_the_overview_shows_the_orders(driver):
    driver.load(pod_site(["A."], "B", ["AB", "AB", "AC", "A", "A", "A", "D"]))
    views = driver.window.overview.orders
    driver.window.overview.tabs.setCurrentIndex(1)
    driver.finish()
    assert views.profile.classes == {"A": 2, "B": 2, "C": 0}
    assert views.profile.sizes.tolist() == [0, 4, 3]
    assert views.pairs.frame_model.frame.values[0, :4].tolist() == ["A", "B", 2, 1.2]
    assert "57% have a single line" in views.charts["Order sizes"].title.text()
