//! Mission files are read as people save them, and written without loss.
#include "widget/mission_file.hpp"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTest>
#include <QTextCodec>

#include "test/files.hpp"

using namespace antroute::panel;

class MissionFileTest : public QObject {
  Q_OBJECT

  Files files_;

  QByteArray rewritten(const QByteArray& bytes, const QString& name = "out.yaml") {
    writeMissionFile(files_.filePath(name), readMissionFile(files_.write(bytes)), "map");
    return files_.read(name);
  }

  template <typename Work>
  static QString faultOf(Work work) {
    try {
      work();
      return "no fault";
    } catch (const InputError& error) {
      return error.what();
    }
  }

 private Q_SLOTS:
  void readsEveryPart() {
    const Mission mission = readMissionFile(files_.write(kFullMission));
    QVERIFY(mission.start == Place("camp") && mission.goal == Place(~quint64{0}));
    QCOMPARE(mission.waypoints.size(), 5U);
    QVERIFY(mission.waypoints[2].at == Place(Point{310.25, -0.1}) && !mission.waypoints[2].latest);
    const Waypoint& timed = mission.waypoints[3];
    QVERIFY(timed.at == Place(LatLon{42.50000012345678, 1.52}));
    QVERIFY(timed.earliest == 60.0 && timed.latest == 300.5 && timed.dwell == 20.0);
    QVERIFY(timed.after == (std::vector<Place>{quint64{0}, "7"}));
    QVERIFY(mission.limits == (Amounts{{"energy", 500}, {"risk", 0}, {"toll", 1e-6}}));
    QVERIFY(mission.minimize == "toll" && mission.min_confidence == 0.8 && mission.simple_path);
  }

  /// The schema is generated from the planner's own reader, so this fails when the format gains a key.
  void knowsEveryKeyOfTheFormat() {
    QFile file(QFINDTESTDATA("../../schemas/mission.schema.json"));
    QVERIFY(file.open(QIODevice::ReadOnly));
    const QJsonDocument schema = QJsonDocument::fromJson(file.readAll());
    QStringList keys = schema["properties"].toObject().keys();
    for (const auto& form : schema["definitions"]["Waypoint"]["anyOf"].toArray())
      keys << form.toObject()["properties"].toObject().keys();
    QVERIFY(keys.removeOne("version") && keys.contains("dwell"));
    for (const auto& key : keys) QVERIFY2(kFullMission.contains(key.toUtf8() + ":"), qPrintable(key));
  }

  void losesNothing() { QCOMPARE(rewritten(kFullMission), kFullMission); }

  void writesJsonWhereTheNameAsksForIt() {
    const QByteArray json = rewritten(kFullMission, "out.json");
    QCOMPARE(QJsonDocument::fromJson(json)["limits"]["energy"].toDouble(), 500.0);
    QCOMPARE("# The morning round\n" + rewritten(json), kFullMission);
  }

  void keepsCommentsAtTheTop() {
    QCOMPARE(rewritten("goal: a#b  # the pump\n# why\nminimize: risk"),
             "# the pump\n# why\ngoal: \"a#b\"\nminimize: \"risk\"\n");
  }

  void ignoresTheLocale() {
    QLocale::setDefault(QLocale::German);
    QCOMPARE(rewritten(kFullMission), kFullMission);
    QLocale::setDefault(QLocale::c());
  }

  void readsFilesAsPeopleSaveThem_data() {
    const QString text = "goal: Café\nwaypoints: [{at: 3, dwell: 1000}]\n";
    QTest::addColumn<QByteArray>("bytes");
    QTest::newRow("byte-order mark") << "\xEF\xBB\xBF" + text.toUtf8();
    QTest::newRow("Windows line ends") << QString(text).replace("\n", "\r\n").toUtf8();
    for (const char* name : {"UTF-16", "UTF-16BE", "Windows-1252"}) {
      QTest::newRow(name) << QTextCodec::codecForName(name)->fromUnicode(text);
    }
    QTest::newRow("letter case") << QByteArray("Goal: Café\nWAYPOINTS: [{At: 3, Dwell: 1000}]");
    QTest::newRow("numbers") << QByteArray("version: 1.0\ngoal: Café\nwaypoints: [{at: 3, dwell: '1e3'}]");
    QTest::newRow("blanks") << QByteArray(
        "start:\ngoal: Café\nlimits:\nwaypoints: [~, {at: 3, dwell: 1000, latest: ''}]");
    QTest::newRow("no bounds") << QByteArray(
        "goal: Café\nwaypoints: {at: 3, dwell: 1000, latest: .inf}\nSimple path: n");
    QTest::newRow("merges") << QByteArray("goal: Café\nwaypoints: [{<<: {at: 9, dwell: 1000}, at: 3}]");
  }

  void readsFilesAsPeopleSaveThem() {
    QFETCH(QByteArray, bytes);
    QCOMPARE(rewritten(bytes), "goal: \"Café\"\nwaypoints:\n  - {at: 3, dwell: 1000}\nminimize: \"duration\"\n");
  }

  void namesStayNames() {
    for (const QString name : {"no", "007", "true", "18446744073709551616"}) {
      QVERIFY(readMissionFile(files_.write(rewritten("goal: " + name.toUtf8()))).goal == Place(name));
    }
  }

  void saysWhereAndWhat_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("fault");
    QTest::newRow("empty") << ""
                           << "in.yaml: the file holds no mission";
    QTest::newRow("misspelt") << "goal: 1\nlimit: {energy: 5}"
                              << "in.yaml:2: a mission has no key 'limit'";
    QTest::newRow("misspelt inside") << "waypoints:\n- {at: 1, dwel: 5}"
                                     << ":2: a waypoint has no key 'dwel'";
    QTest::newRow("twice") << "limits: {energy: 5,\n Energy: 9}"
                           << ":2: 'energy' is given twice";
    QTest::newRow("truncated") << "waypoints: [1, {x: 3"
                               << "not valid YAML";
    QTest::newRow("not a number") << "limits: {energy: lots}"
                                  << ":1: energy is 'lots'";
    QTest::newRow("NaN") << "goal: {x: nan, y: 0}"
                         << ":1: x is 'nan'";
    QTest::newRow("half a place") << "goal: {x: 1}"
                                  << "a place is one of";
    QTest::newRow("two places") << "waypoints: [{at: 1, x: 1, y: 2}]"
                                << "a place is one of";
    QTest::newRow("half a route") << "alternatives: 1.5"
                                  << "a whole number";
    QTest::newRow("newer") << "version: 2"
                           << "update antroute";
    QTest::newRow("two missions") << "goal: 1\n---\ngoal: 2"
                                  << ":3: a second mission";
    QTest::newRow("a list") << "[1, 2]"
                            << "key: value";
    QTest::newRow("merges itself") << "&a {<<: *a}"
                                   << "nested too deeply";
    QTest::newRow("deep") << QString(100'000, '[') << "not valid YAML";
    QTest::newRow("large") << QString(2'000'000, ' ') << "too large";
    QTest::newRow("many") << "waypoints: [" + QString("1,").repeated(1001) + "]"
                          << "may have 1000 waypoints";
    QTest::newRow("aliases") << "waypoints: [&a {at: 1, after: [" + QString("1,").repeated(999) + "]}" +
                                    QString(",*a").repeated(999) + "]"
                             << "too many entries";
  }

  void saysWhereAndWhat() {
    QFETCH(QString, text);
    QFETCH(QString, fault);
    const QString said = faultOf([&] { readMissionFile(files_.write(text.toUtf8())); });
    QVERIFY2(said.contains(fault), qPrintable(said));
  }

  void aFailedSaveLeavesTheOldFile() {
    const Files folder;
    const QString path = folder.write("goal: 1");
    Mission mission;
    mission.goal = Point{1, 2, "odom"};
    QVERIFY(faultOf([&] { writeMissionFile(path, mission, "map"); }).contains("in the frame 'odom'"));
    QVERIFY(faultOf([&] { writeMissionFile(path + "/below", mission, "odom"); }).contains("could not be saved"));
    QCOMPARE(folder.read("in.yaml"), "goal: 1");
    QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"in.yaml"});
  }

  void savingNeverWritesIntoTheOldFile() {
    QFile reader(files_.write("goal: 1"));
    QVERIFY(reader.open(QIODevice::ReadOnly | QIODevice::Unbuffered));
    writeMissionFile(reader.fileName(), {}, "");
    QCOMPARE(reader.readAll(), "goal: 1");
    QCOMPARE(files_.read("in.yaml"), "minimize: \"duration\"\n");
  }
};

QTEST_MAIN(MissionFileTest)
#include "mission_file_test.moc"
