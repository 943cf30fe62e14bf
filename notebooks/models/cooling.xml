<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented cooling plant. Rates are per hour. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <label>No water reaches the heat exchanger</label>
      <or>
        <basic-event name="tank"/>
        <gate name="no-signal"/>
        <gate name="no-flow"/>
      </or>
    </define-gate>
    <define-gate name="no-signal">
      <atleast min="2">
        <basic-event name="sensor-1"/>
        <basic-event name="sensor-2"/>
        <basic-event name="sensor-3"/>
      </atleast>
    </define-gate>
    <define-gate name="no-flow">
      <and>
        <gate name="train-a"/>
        <gate name="train-b"/>
      </and>
    </define-gate>
    <define-gate name="train-a">
      <or>
        <basic-event name="pump-a"/>
        <basic-event name="valve-a"/>
        <basic-event name="grid"/>
      </or>
    </define-gate>
    <define-gate name="train-b">
      <or>
        <basic-event name="pump-b"/>
        <basic-event name="valve-b"/>
        <and>
          <basic-event name="grid"/>
          <basic-event name="diesel"/>
        </and>
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="pump-rate" unit="hours-1"><float value="3e-5"/></define-parameter>
    <define-parameter name="sensor-rate" unit="hours-1"><float value="1e-5"/></define-parameter>
    <define-basic-event name="tank"><float value="2e-5"/></define-basic-event>
    <define-basic-event name="valve-a"><float value="0.003"/></define-basic-event>
    <define-basic-event name="valve-b"><float value="0.003"/></define-basic-event>
    <define-basic-event name="diesel"><float value="0.04"/></define-basic-event>
    <define-basic-event name="grid">
      <exponential><float value="5e-5"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-a">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="pump-b">
      <exponential><parameter name="pump-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="sensor-1">
      <exponential><parameter name="sensor-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="sensor-2">
      <exponential><parameter name="sensor-rate"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="sensor-3">
      <exponential><parameter name="sensor-rate"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
