<?xml version="1.0"?>
<!-- After a leak, water must be injected and then cooled. Both systems need the same power supply. -->
<opsa-mef>
  <define-initiating-event name="leak" event-tree="response"/>
  <define-event-tree name="response">
    <define-functional-event name="injection"/>
    <define-functional-event name="cooling"/>
    <define-sequence name="safe"/>
    <define-sequence name="late-damage"/>
    <define-sequence name="early-damage"/>
    <initial-state>
      <fork functional-event="injection">
        <path state="works">
          <collect-formula><not><gate name="injection.fails"/></not></collect-formula>
          <fork functional-event="cooling">
            <path state="works">
              <collect-formula><not><gate name="cooling.fails"/></not></collect-formula>
              <sequence name="safe"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="cooling.fails"/></collect-formula>
              <sequence name="late-damage"/>
            </path>
          </fork>
        </path>
        <path state="fails">
          <collect-formula><gate name="injection.fails"/></collect-formula>
          <sequence name="early-damage"/>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>

  <define-fault-tree name="injection">
    <define-gate name="fails" role="private">
      <or>
        <basic-event name="power"/>
        <and><basic-event name="pump-a"/><basic-event name="pump-b"/></and>
      </or>
    </define-gate>
  </define-fault-tree>
  <define-fault-tree name="cooling">
    <define-gate name="fails" role="private">
      <or><basic-event name="power"/><basic-event name="fan"/></or>
    </define-gate>
  </define-fault-tree>

  <define-CCF-group name="pumps" model="beta-factor">
    <members><basic-event name="pump-a"/><basic-event name="pump-b"/></members>
    <distribution>
      <lognormal-deviate><float value="0.01"/><float value="3"/><float value="0.95"/></lognormal-deviate>
    </distribution>
    <factor><float value="0.1"/></factor>
  </define-CCF-group>
  <model-data>
    <define-basic-event name="power"><float value="0.002"/></define-basic-event>
    <define-basic-event name="fan">
      <exponential><float value="2e-4"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
