import { expect, test } from "vitest";
import { toLifeData } from "../../../src/formats/index.js";
import { jotted, lines, parse } from "./helpers.js";

test.each([
  ["kilocycles,event,count / 7,Failed,2 / 9,Censored,5", "7×2 9+×5"],
  ["celsius,kilohours,event,count / 150,7,Failure,2 / 175,9,Survived,5", "7×2 9+×5"],
  ["kilomiles,event,counts / 7,left-censored,2 / 9,right-censored,5", "0..7×2 9+×5"],
  ["percent,event / 7,Failed / 9,left", "7 0..9"],
  ["megacycles / 7 / 9", "7 9"],
  ["mpa,kilocycles,event / 270,7,Failed / 380,9,Censored", "7 9+"],
  ["lower,upper,event,count,plant / 0,1,Left,2,A / 1,2,Interval,3,A / 2,2,Right,9,B", "0..1×2 1..2×3 2+×9"],
  ["hoursl,hoursu,event,count / 5,5,left,1 / 5,9,interval,2 / 9,9,right,3", "0..5 5..9×2 9+×3"],
  ["lower_bound_days,upper_bound_days / 0,1 / 2,3", "0..1 2..3"],
  ["kilocycles,mode / 5,Wearout / 7,Surge / 9,Suspension", "5 7 9+"],
  ["hours,event / 5,ProcessDefect / 7,Degradation / 9,Right-censored", "5 7 9+"],
  ["kilometers,mode,event / 5,Mode1,Failed / 9,Censored,Censored", "5 9+"],
  ["discharge_time,charge,cycles,event / 2,1,500,Failed / 1,2,900,Censored", "500 900+"],
  ["strength,mode,count / 550,Bond,2 / 750,Wire,1", "550×2 750"],
  ["x,c,n / 5,0,2 / 7,-1,1 / 9,1,8", "5×2 0..7 9+×8"],
  ["x,c / 5,0 / 7,−1", "5 0..7"],
  ["x,c / 5,0 / 9,0", "5 9"],
  ["x,n / 5,10 / 7,23 / 9,36", "5×10 7×23 9×36"],
  ["xl,xr,c,n / 5,5,0,1 / 5,7,2,3 / 9,9,1,2", "5 5..7×3 9+×2"],
  ["x,c,n,tl,tr / 5,0,1,-inf,inf / 9,1,1,2,inf", "5 2>9+"],
  ["T,E,group / 5,1,a / 9,0,b", "5 9+"],
  ["var1,var2,T,E / 60.5,1.1,5,True / 0.2,11.4,9,False", "5 9+"],
  ["time,death,age / 5,1,46 / 9,0,51", "5 9+"],
  ["hours,status,n_events / 5,F,2 / 9,S,7", "5×2 9+×7"],
  ["hours,status,events / 5,F,2 / 9,S,7", "5×2 9+×7"],
  ["hours,event,num_failed / 5,1,2 / 9,0,7", "5×2 9+×7"],
  ["hours,status,Number of cases / 5,F,2 / 9,S,7", "5×2 9+×7"],
  ["time,n.risk,n.event,n.censor / 5,9,2,0 / 9,7,1,6", "5×2 9 9+×6"],
  ["hours,status,downtime_hours / 500,F,3 / 900,S,0", "500 900+"],
  ["time,Failure date / 5,2024-01-05 / 9,", "5 9+"],
  ["time,event,entry / 5,1,0 / 9,0,2 / 7,1,", "5 2>9+ 7"],
  ["age_at_entry,age_at_exit,dead / 1,5,1 / 2,9,0", "1>5 2>9+"],
  ["entry,exit,event / 1,5,1 / 2,9,0", "1>5 2>9+"],
  ["lower,upper,truntype,truntime / 0,5,left,1 / 5,9,left,1", "1>1..5 1>5..9"],
  ["start,end,age / 5,25,20 / 7,37,30", "20 30"],
  ["Entry,hours / 1,50 / 2,90 / 3,70", "50 90 70"],
])("%s is read as %s", async (text, lives) => expect(jotted(await parse(lines(text)))).toBe(lives));

const WATCHED = "50,1,0 / 90,0,70 / 30,1,25 / 70,1,65 / 20,1,0 / 80,0,75 / 60,1,55";
const LATE = "50 70>90+ 25>30 65>70 20 75>80+ 55>60";

test.each([
  ["start_age,time,failed / 2,5,1 / 3,9,0", /"start_age" .*late entry.*--entry-column/, { entryColumn: 1 }, "2>5 3>9+"],
  ["hours,status,observed_from / 5,F,2 / 9,S,0", /--entry-column/, { entryColumn: "none" }, "5 9+"],
  ["Hours at install,Hours at failure / 2,5 / 3,9", /--entry-column/, { entryColumn: 1 }, "2>5 3>9"],
  [`time,status,ab / ${WATCHED}`, /"ab" .*late entry/, { entryColumn: "ab" }, LATE],
  ["age,failed,age_when_acquired / 5,1,2 / 9,0,3", /--entry-column/, { entryColumn: 3 }, "2>5 3>9+"],
  ["hours,status,pump_count / 5,F,2 / 9,S,3", /--count-column/, { countColumn: 3 }, "5×2 9+×3"],
  ["wtg,hours / 1,5 / 1,7 / 2,8 / 2,12", /--status-column.*meantime repairs/, { statusColumn: "none" }, "5 7 8 12"],
  ["start,stop,event / 0,5,1 / 2,9,0", /--entry-column/, { entryColumn: "start" }, "5 2>9+"],
  ["hours,status,n_failed / 5,F,2 / 7,F,3 / 9,S,0", /--count-column/, { countColumn: "none" }, "5 7 9+"],
  [
    "hours,status,k / 1,F,1 / 2,F,1 / 3,F,2 / 4,F,1 / 5,F,1 / 6,F,1 / 7,S,3",
    /"k" .*--count-column/,
    { countColumn: "k" },
    "1 2 3×2 4 5 6 7+×3",
  ],
  ["Capacity (kVA),status / 400,F / 630,S", /is known as a time/, { timeColumn: 1 }, "400 630+"],
  ["engine,days,event / 1,5,Replacement / 1,9,End", /meantime repairs/, { failed: "Replacement" }, "5 9+"],
  ["hours,truntime / 5,100 / 9,100", /line 2: the age at entry/, { entryColumn: "none" }, "5 9"],
] as const)("%s is refused with %s until an option settles it", async (text, message, options, lives) => {
  await expect(parse(lines(text))).rejects.toThrow(message);
  expect(jotted(await parse(lines(text), options))).toBe(lives);
});

test.each([
  ["pump_id,hours,status / P1,5,1 / P1,9,0 / P2,7,1", /"pump_id".*meantime repairs/],
  ["Serial No,Mileage / 44104,5 / 44101,7 / 44104,9", /"Serial No".*meantime repairs/],
  ["Pumpe,hours / P1,5 / P2,7 / P3,8 / P1,9", /"Pumpe".*meantime repairs/],
  ["unit,hours / 101,5 / 101,7", /"unit".*meantime repairs/],
  ["temp_C,hours / 85,5 / 125,7", /"temp_C".*--stress/],
  ["minutes,ratio / 5,100.3 / 7,100.3 / 2,122.4 / 3,122.4", /"ratio".*--stress/],
  ["hours,status,vendor / 5,F,a / 7,S,a / 2,F,b / 3,F,b", /"vendor".*pooled/],
  ["hours,status,cause / 5,F,seal / 7,S, / 2,F,shaft", /"cause".*--mode-column/],
  ["hours,status,Stück / 5,F,3 / 7,S,40", /"Stück".*--count-column/],
  ["hours,motor hours / 5,30 / 7,40", /"motor hours".*--time-column/],
  ["Woche,failed / 5,yes / 9,no", /"Woche".*--time-column/],
  [`time,status,ab / ${WATCHED.replaceAll(",0 /", ",1.5 /")}`, /"ab".*--entry-column/],
])("%s is warned of with %s", async (text, warning) => {
  expect((await parse(lines(text))).reading.warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  "hours,status,price / 295,F,872.6 / 770,S,455.61",
  "temperature,hours,status,repair_cost / 85,485,1,293.66 / 85,628,0,252.71",
  "unit_id,install_date,operating_hours,failed / U1,2023-04-02,809,0 / U2,2023-04-10,1150,1",
  "time,unit / 5,h / 9,h",
])("%s needs no warning", async (text) => expect((await parse(lines(text))).reading.warnings).toBeUndefined());

test.each([
  ["time,status,cause / 5,1,Seal / 7,1,shaft / 9,0,seal", {}],
  ["time,cause / 5,Seal / 7,shaft / 9,", {}],
  ["time,cause / 5,Seal / 7,shaft / 9,Censored", { statusColumn: "cause" }],
  ["time,cause / 5,Seal / 7,shaft / 9,sold", { failed: "seal,shaft" }],
])("the modes of %s are read", async (text, options) => {
  const data = await parse(lines(text), { modeColumn: "cause", ...options });
  expect([jotted(data), data.modes]).toEqual(["5 7 9+", ["Seal", "shaft", ""]]);
});

test("a mode is one mode in any case", async () => {
  expect((await parse(lines("time,cause / 5,Seal / 7,SEAL"), { modeColumn: 2 })).modes).toEqual(["Seal", "Seal"]);
});

test("stresses stay beside their lifetimes, under the names that were asked for, and outlive JSON", async () => {
  const text = "Time;Failures;Suspensions;Temp (°C) / 5;1;2;-12,5 / 7;0;0;85 / 9;3;0;125";
  const data = await parse(lines(text), { stressColumns: ["temp c"] });
  expect([jotted(data), data.stresses]).toEqual(["5 5+×2 9×3", { "temp c": [-12.5, -12.5, 125] }]);
  expect(await parse(JSON.stringify(data), { stressColumns: ["temp c"] })).toEqual(data);
  expect(() => toLifeData(data, { stressColumns: ["volts"] })).toThrow('no stress "volts"');
});

test.each([
  ["time,entry / 5,5", {}, /^line 2: the age at entry must be from 0 to before the unit's time, 5, got 5/],
  ["time,status / 5,1 / 7,(1)", {}, /^line 3: .*unknown status/],
  ["time,entry / 5,-1", {}, /^line 2: the age at entry/],
  ["time,status,cause / 5,1,seal / 7,1,", { modeColumn: "cause" }, /^line 3: a failure's mode/],
  ["time,volts / 5,12 / 7,high", { stressColumns: ["volts"] }, /^line 3: "volts" must be a number/],
  ["time,volts / 5,12", { stressColumns: ["amps"] }, /stress \(--stress\) names "amps", but the columns are/],
])("%s is refused under %j", (text, options, message) => expect(parse(lines(text), options)).rejects.toThrow(message));
