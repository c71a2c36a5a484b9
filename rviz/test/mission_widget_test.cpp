//! The panel as a user works it, offscreen.
#include <QSignalSpy>

#include "test/bench.hpp"
#include "test/files.hpp"

using namespace antroute::panel;

class MissionWidgetTest : public QObject {
  Q_OBJECT

 private Q_SLOTS:
  void saysWhenNoPlannerRuns() {
    Bench bench(std::chrono::milliseconds(20));
    QVERIFY(bench.says("state").startsWith("No planner is running"));
    QVERIFY(!bench.find("start mission")->isEnabled() && !bench.find("preview")->isEnabled());
    bench.ready();
    QCOMPARE(bench.says("state"), "Idle.");
    bench.press("start mission");
    QTRY_VERIFY_WITH_TIMEOUT(bench.says("state").startsWith("No planner is running"), 60'000);
    QCOMPARE(bench.says("notice"), "The planner went away before it answered.");
    bench.ready();
    QVERIFY(bench.find("start mission")->isEnabled());
  }

  void clicksBuildAMissionAndStartNothing() {
    Bench bench;
    bench.ready();
    for (const double x : {1.5, 2.5, 3.5}) Q_EMIT bench.planner.pointClicked({x, -1, "map"});
    QVERIFY(bench.planner.holding && bench.planner.requests.empty());
    bench.edit(2, 1, "60");
    bench.edit(2, 2, "300");
    bench.edit(2, 3, "20");
    bench.find<QTableWidget>("waypoints")->selectRow(1);
    bench.press("remove");
    QCOMPARE(bench.rows("waypoints"), (QStringList{"1.5, -1||||", "3.5, -1|60|300|20|"}));
    QVERIFY(bench.planner.sketch.waypoints ==
            (std::map<unsigned, Point>{{0, {1.5, -1, "map"}}, {1, {3.5, -1, "map"}}}));

    bench.press("start mission");
    const Request request = bench.planner.requests.at(0);
    QVERIFY(!request.preview && !request.mission.start && request.mission.goal == Place(Point{200, 0, "map"}));
    const Waypoint timed = request.mission.waypoints.at(1);
    QVERIFY(timed.earliest == 60.0 && timed.latest == 300.0 && timed.dwell == 20.0);
  }

  void leavesClicksAloneWhenNotCollecting() {
    Bench bench;
    bench.press("collect");
    Q_EMIT bench.planner.pointClicked({1, 2});
    Q_EMIT bench.planner.goalClicked({3, 4});
    QVERIFY(!bench.planner.holding && bench.rows("waypoints").isEmpty() && !bench.planner.sketch.goal);
  }

  void sendsWhatWasTypedAndChosen() {
    Bench bench;
    bench.ready();
    bench.type("start", "lat 42.5, lon -1.5");
    bench.type("goal", "0");
    for (const char* place : {"007", "3, -4.5"}) {
      bench.type("new waypoint", place);
      QTest::keyClick(bench.find("new waypoint"), Qt::Key_Return);
    }
    bench.find<QComboBox>("minimize")->setCurrentText("energy");
    bench.find<QComboBox>("strategy")->setCurrentText("reference");
    bench.type("limit risk", "0");
    bench.press("preview");
    const Request request = bench.planner.requests.at(0);
    const Mission& mission = request.mission;
    QVERIFY(request.preview && request.strategy == "reference" && mission.minimize == "energy");
    QVERIFY(mission.limits == (Amounts{{"risk", 0}}));
    QVERIFY(mission.start == Place(LatLon{42.5, -1.5}) && mission.goal == Place(quint64{0}));
    QVERIFY(mission.waypoints.at(0).at == Place("007") && mission.waypoints.at(1).at == Place(Point{3, -4.5}));
  }

  void neverIgnoresAMistypedNumber() {
    const std::map<QString, QString> mistakes{
        {"limit energy", "1,500"}, {"limit risk", "-1"}, {"limit length", "inf"}, {"min confidence", "80"}};
    for (const auto& [field, text] : mistakes) {
      Bench bench;
      bench.ready();
      bench.type(field, text);
      bench.press("start mission");
      QVERIFY(bench.planner.requests.empty() && bench.says("notice").contains(field.section(' ', 1)));
    }
    Bench bench;
    bench.ready();
    Q_EMIT bench.planner.pointClicked({1, 2});
    bench.edit(0, 2, "noon");
    bench.press("start mission");
    QVERIFY(bench.planner.requests.empty() && bench.says("notice").startsWith("Waypoint 0: latest is 'noon'"));
  }

  void showsTheSearchAndStartsTheChosenAlternative() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    Q_EMIT bench.planner.improved({0, {"duration", 25, 20, false}, {}, 1, {}, {}});
    QCOMPARE(bench.says("notice"), "Searching… best so far: duration 25 s, gap 20%");
    bench.answer();
    QCOMPARE(bench.says("notice"), "Preview: duration 20 s, proven best");
    QCOMPARE(bench.rows("routes"), (QStringList{"20 s|18 Wh|100%", "30 s|4 Wh|90%"}));
    QVERIFY(bench.says("critical").endsWith(": 5") && bench.planner.sketch.fallbacks.size() == 1);

    bench.find<QTableWidget>("routes")->selectRow(1);
    QCOMPARE(bench.rows("planned schedule"), QStringList{"0|25 s|30 s"});
    QCOMPARE(bench.planner.sketch.chosen.at(1)[1], -80.0);
    bench.press("start mission");
    QCOMPARE(bench.planner.requests.at(1).route_id, 12U);
    bench.answer();
    QVERIFY(bench.planner.sketch.chosen.empty() && !bench.planner.sketch.goal);
  }

  void anEditDropsTheRoutesOfTheOldMission() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    bench.answer();
    bench.find<QTableWidget>("routes")->selectRow(1);
    bench.type("limit energy", "3");
    QVERIFY(bench.rows("routes").isEmpty() && bench.planner.sketch.chosen.empty());

    for (const char* button : {"start mission", "preview"}) {
      bench.press(button);
      QCOMPARE(bench.planner.requests.back().route_id, 0U);
      Q_EMIT bench.planner.pointClicked({1, 2});
      bench.answer();
      QVERIFY(bench.rows("routes").isEmpty());
    }
  }

  void noOldRouteOutlivesAClosureOrItsMission() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    bench.answer();
    Q_EMIT bench.planner.closuresChanged();
    QVERIFY(bench.rows("routes").isEmpty() && bench.planner.sketch.chosen.empty());
    QVERIFY(bench.says("notice").endsWith("Preview again."));

    bench.press("start mission");
    bench.answer();
    bench.press("cancel");
    QVERIFY(bench.planner.sketch.goal && bench.planner.sketch.chosen.empty() && bench.planner.sketch.others.empty());
  }

  void givesTheReasonAsPlainText() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    Q_EMIT bench.planner.answered({{}, "<b>mine</b> is cut off", {}, {}});
    QCOMPARE(bench.says("notice"), "<b>mine</b> is cut off");
    QCOMPARE(bench.find<QLabel>("notice")->textFormat(), Qt::PlainText);
    QVERIFY(bench.find("preview")->isEnabled());
  }

  void cancellingAPreviewLeavesTheVehicleAlone() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    bench.press("cancel");
    QCOMPARE(bench.planner.calls, QStringList{"cancel in ''"});
    bench.press("cancel");
    QCOMPARE(bench.planner.calls, (QStringList{"cancel in ''", "clear"}));
  }

  void aStartThatOutrunsItsCancelIsStopped() {
    Bench bench;
    bench.ready();
    bench.press("start mission");
    bench.press("cancel");
    bench.answer();
    QCOMPARE(bench.planner.calls, (QStringList{"cancel in ''", "clear", "clear"}));
  }

  void showsTheLiveState() {
    Bench bench;
    Status status{"Driving.",
                  false,
                  "map",
                  {"toll"},
                  true,
                  Score{"duration", 100, 99.99, false},
                  3,
                  1,
                  1234.5,
                  61.25,
                  {{2, 40, 45}, {0, 70, 70}},
                  {{"energy", 12.5}, {"toll", 0}},
                  2,
                  "edge 7 closed",
                  ""};
    Q_EMIT bench.planner.reported(status);
    QCOMPARE(bench.says("progress"), "Served 1 of 3. 1235 m and 61.3 s to go.\nPlan: duration 100 s, gap 0.1%.");
    QCOMPARE(bench.says("limits left"), "Left: energy 12.5 Wh, toll 0");
    QCOMPARE(bench.says("replan"), "Replan 2: edge 7 closed");
    QCOMPARE(bench.rows("live schedule"), (QStringList{"2|40 s|45 s", "0|70 s|70 s"}));
    QVERIFY(bench.find<QComboBox>("minimize")->findText("toll") > 0);

    status.message = "Stopped.";
    status.no_route_reason = "The mine is cut off.";
    status.schedule.clear();
    Q_EMIT bench.planner.reported(status);
    QCOMPARE(bench.says("state"), "Stopped.\nThe mine is cut off.");
    QVERIFY(bench.rows("live schedule").isEmpty());
  }

  void noButtonMovesWhenThePlannerSpeaks() {
    Bench bench;
    bench.widget.resize(430, 700);
    bench.ready();
    QCoreApplication::processEvents();
    const QRect before = bench.find("cancel")->geometry();
    Q_EMIT bench.planner.failed(QString("A long story. ").repeated(100));
    QCoreApplication::processEvents();
    QCOMPARE(bench.find("cancel")->geometry(), before);
  }

  void closesAndReopensTheRoadAtTheNextClickOnly() {
    Bench bench;
    bench.press("collect");
    bench.press("reopen road");
    bench.press("close road");
    QVERIFY(bench.planner.holding);
    Q_EMIT bench.planner.pointClicked({1, 2});
    Q_EMIT bench.planner.pointClicked({3, 4});
    bench.press("collect");
    bench.press("reopen road");
    Q_EMIT bench.planner.pointClicked({5, 6});
    QCOMPARE(bench.planner.calls, (QStringList{"close 1, 2", "reopen 5, 6"}));
    QVERIFY(bench.rows("waypoints").isEmpty());
  }

  void anotherVehicleShowsNothingOfTheFirst() {
    Bench bench;
    bench.ready();
    bench.press("preview");
    auto* list = bench.find<QComboBox>("vehicle");
    list->showPopup();
    list->hidePopup();
    bench.pick(list->itemText(1));
    QCOMPARE(bench.planner.vehicle, "/rover_2");
    QCOMPARE(bench.planner.calls, QStringList{"cancel in ''"});
    QVERIFY(bench.says("state").startsWith("No planner is running in /rover_2"));
  }

  void aMissionSurvivesThePanel() {
    Bench bench;
    const Files files;
    bench.type("limit length", "5");
    bench.widget.loadMission(files.write(kFullMission));
    bench.widget.loadMission(files.write("goal: 1\nlimit: 5"));
    QVERIFY(bench.says("notice").contains("in.yaml:2:"));
    bench.widget.saveMission(files.filePath("out.yaml"));
    QCOMPARE(files.read("out.yaml"), kFullMission);

    bench.find<QTableWidget>("waypoints")->selectRow(0);
    bench.press("remove");
    bench.widget.saveMission(files.filePath("out.yaml"));
    QCOMPARE(files.read("out.yaml"), QByteArray(kFullMission).replace("  - 0\n", "").replace("[0, ", "["));
  }

  void settingsSurviveAsTheTextThatRvizStores() {
    Bench before;
    const QSignalSpy changes(&before.widget, &MissionWidget::settingsChanged);
    before.pick("/rover_1");
    before.type("limit energy", "500");
    before.type("min confidence", "0.8");
    for (const char* box : {"collect", "simple path", "fallbacks"}) before.press(box);
    before.find<QComboBox>("minimize")->setCurrentText("risk");
    before.find<QComboBox>("strategy")->setCurrentText("ants");
    before.find<QSpinBox>("alternatives")->setValue(0);
    before.find<QDoubleSpinBox>("time limit")->setValue(2.5);
    QCOMPARE(changes.count(), 10);

    QVariantMap stored = before.widget.settings();
    for (auto& value : stored) value = value.toString();
    Bench after;
    after.widget.restore(stored);
    QCOMPARE(after.widget.settings(), before.widget.settings());
    QVERIFY(after.planner.vehicle == "/rover_1" && !after.planner.holding);
    QCOMPARE(after.find<QLineEdit>("limit energy")->text(), "500");
  }
};

QTEST_MAIN(MissionWidgetTest)
#include "mission_widget_test.moc"
