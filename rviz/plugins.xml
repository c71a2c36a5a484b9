<library path="antroute_panel">
  <class name="antroute/MissionPanel" type="antroute::panel::MissionPanel" base_class_type="rviz_common::Panel">
    <description>Collects a mission from clicks, previews and starts it, and shows how it goes.</description>
  </class>
</library>
