import { describe, expect, test } from "vitest";
import { InputError, LimitError } from "../../../src/core/errors.js";
import { summaryOf } from "../../../src/display/displayable.js";
import { type ReadLifeDataOptions, readLifeData } from "../../../src/formats/index.js";
import { scratchFolder } from "../helpers.js";
import { jotted, parse } from "./helpers.js";

const { save } = scratchFolder();

describe("two failures and a survivor are read the same", () => {
  test.each([
    ["as CSV", "time,status\n120,1\n1500.5,0\n340,1\n"],
    ["as TSV", "time\tstatus\n120\t1\n1500.5\t0\n340\t1"],
    ["with Windows line ends", "time,status\r\n120,1\r\n1500.5,0\r\n340,1\r\n"],
    ["with mixed line ends", "time,status\r120,1\n1500.5,0\r\r\n340,1\r"],
    ["with semicolons and decimal commas", "Zeit;Status\n120;1\n1500,5;0\n340;1"],
    ["with German thousands", "time;status\n120;1\n1.500,5;0\n340;1"],
    ["with French thousands", "durée;état\n120;1\n1\u202f500,5;0\n340;1"],
    ["with Swiss thousands", "time;status\n120;1\n1'500.5;0\n340;1"],
    ["with quoted thousands", 'time,status\n120,1\n"1,500.5",0\n340,1'],
    ["with quoted decimal commas", 'time,status\n120,1\n"1500,5",0\n340,1'],
    ["with exponents", "time,status\n1.2E+02,1.0\n1.5005e3,0.0\n+340.,1.0"],
    ["after Excel's sep line", "sep=;\ntime;status\n120;1\n1500.5;0\n340;1"],
    ["with every cell quoted and spaced", '"time", "status"\n"120", "F"\n"1500.5", "S"\n"340", "F"'],
    ["with empty rows and columns", "\n,,,\n,time,,status\n\n,120,,1\n,,,\n,1500.5,,0\n,340,,1,,\n\n"],
    ["under a title", "Pump test 2024\n\ntime,status\n120,1\n1500.5,0\n340,1"],
    ["under a block of facts", "Failure times\nUnits,3\nDate,2024-05-01\ntime,status\n120,1\n1500.5,0\n340,1"],
    ["under a title in brackets", "[Pump test]\ntime,status\n120,1\n1500.5,0\n340,1"],
    ["with no header", "120,1\n1500.5,0\n340,1"],
    ["with a title and no header", "Pump test\n120,F\n1500.5,S\n340,F"],
    ["with no header and the status first", "F;120\nS;1500,5\nF;340"],
    ["with no header and labels", "P-1,120,1\nP-2,1500.5,0\nP-3,340,1"],
    ["with extra columns", 'Serial,Temp,Hours,Note,Failed\n7,85,120,"a, b",yes\n8,85,1500.5,,no\n9,85,340,c,yes'],
    ["with the index of pandas", ",time,event\n0,120,True\n1,1500.5,False\n2,340,True"],
    ["with the row names of R", '"time" "status"\n"1" 120 1\n"2" 1500.5 0\n"3" 340 1'],
    ["with units in the header", "Time (h),STATUS\n120,Failed\n1500.5,SUSPENDED\n340,failed"],
    ["with a unit as the only clue", "Usage [km],Load,F/S\n120,5,F\n1500.5,6,S\n340,7,F"],
    ["with a row of units", "time,status\nh,-\n120,1\n1500.5,0\n340,1"],
    ["with units in the cells", "time,status\n120 h,1\n1500.5h,0\n340 h,1"],
    ["under censored, which is the opposite of failed", "time,censored\n120,0\n1500.5,1\n340,0"],
    ["under is_suspended", "timeToFailure,is_suspended\n120,false\n1500.5,true\n340,false"],
    ["under censored, in words", "time,censored\n120,F\n1500.5,S\n340,F"],
    ["under censored, as T and F", "time,censored\n120,F\n1500.5,T\n340,F"],
    ["under both failed and censored", "time,failed,censored\n120,1,0\n1500.5,0,1\n340,1,0"],
    ["by a legend in the header", "time,status (0=failed)\n120,0\n1500.5,1\n340,0"],
    ["by a legend in a comment", "# 1 = censored, 2 = dead\ntime,status\n120,2\n1500.5,1\n340,2"],
    ["with status words under any header", "hours,remark\n120,failed\n1500.5,still running\n340,failed"],
    ["beside a state that is a place", "hours,state,event\n120,TX,1\n1500.5,OH,0\n340,TX,1"],
    ["with a trailing plus", "120\n1500.5+\n340"],
    ["with a leading greater-than", "hours\n120\n> 1500.5\n340"],
    ["on one line", "120, 1500.5+, 340"],
    ["between comments", "# rig 4\ntime,status\n120,1\n# 2nd shift, 1\n1500.5,0\n// note\n340,1"],
    ["under the header of numpy", "# time status\n1.2e+02 1.0e+00\n1.5005e+03 0.0e+00\n3.4e+02 1.0e+00"],
    ["with labels that start with #", "#,time,status\n#1,120,1\n#2,1500.5,0\n#3,340,1"],
    ["above totals and a note", "time,status\n120,1\n1500.5,0\n340,1\nTotal,2\n\nSource: rig 4"],
    ["above a total that stands in the time column", "unit,time,status\na,120,1\nb,1500.5,0\nc,340,1\nTotal:,1960.5,2"],
    ["from two files joined", "time,status\n120,1\n\ufefftime,status\n1500.5,0\n340,1"],
    ["in aligned columns", "Failure time   Status\n       120     F\n    1500.5     S\n       340     F"],
    ["between single spaces", "time (h) status\n120 1\n1500.5 0\n340 1"],
    ["between spaces, with decimal commas", "120 F\n1500,5 S\n340 F"],
    ["in Markdown", "| time | status |\n|---:|:--|\n| 120 | F |\n| 1500.5 | S |\n| 340 | F |"],
    ["from psql", " time | failed\n------+-------\n 120 | t\n 1500.5 | f\n 340 | t\n(3 rows)"],
    ["across the page", "time,120,1500.5,340\nstatus,1,0,1"],
    ["in lists of failures and suspensions", "Failures,Suspensions\n120,1500.5\n340,"],
    ["in lists of failure and suspension times", "id,Failure time,Suspension time\n1,120,\n2,,1500.5\n3,340,"],
    ["as intervals", "left,right\n120,120\n1500.5,Inf\n340,340"],
    ["as JSON rows", '[{"time":120,"failed":true},{"time":1500.5,"failed":false},{"time":340,"failed":true}]'],
    ["as JSON columns", '{"name":"rig","times":[120,1500.5,340],"failed":[true,false,true]}'],
    ["as JSON lists", '[["time","status"],[120,"F"],[1500.5,"S"],[340,"F"]]'],
    ["as JSON under a key", '{"unit":"h","data":[[120,1],[1500.5,0],[340,1]]}'],
    ["as JSON lines", '{"t":120,"event":1}\n\n{"t":1500.5,"event":0}\n{"t":340,"event":1}\n'],
    ["as the JSON of pandas", '{"time":{"0":120,"1":1500.5,"2":340},"status":{"0":1,"1":0,"2":1}}'],
    ["as its split JSON", '{"columns":["time","status"],"index":[0,1,2],"data":[[120,1],[1500.5,0],[340,1]]}'],
    ["as saved life data", '{"left":[120,1500.5,340],"right":[120,null,340],"counts":[1,1,1]}'],
  ])("%s", async (_, text) => expect(jotted(await parse(text))).toBe("120 1500.5+ 340"));
});

test.each([
  ["120\n85\n340", "120 85 340"],
  ["Pump data 2024\n120\n85", "120 85"],
  ["Failure times\n120,\n85,", "120 85"],
  ["120,150,180", "120 150 180"],
  ["120 150 180 200 220", "120 150 180 200 220"],
  ["times: 12 15 18 22", "12 15 18 22"],
  ["12 15 18 22\n30 35 41 56", "12 15 18 22 30 35 41 56"],
  ["72, 15, 18, 22,\n30, 5", "72 15 18 22 30 5"],
  ["hours\n12,5\n13,75", "12.5 13.75"],
  ["Zeit, Stunden\n12,5\n13,75", "12.5 13.75"],
  ["12,5\n14\n13,75", "12.5 14 13.75"],
  ["Operating hours\n1 234\n1 500", "1234 1500"],
  ["1,234,567\n950\n1,200", "1234567 950 1200"],
  ["1.234\n2.500", "1.234 2.5"],
  ["time\n５０\n12,34,567", "50 1234567"],
  ["120,1\n260,0", "120 260+"],
  ["id,hours\n1,234\n2,345", "234 345"],
  ["time,unit\n5,min\n9,min", "5 9"],
  ["fitter,time\nAda,5\nMax,9", "5 9"],
  ["id,time,status\n1,5,1\n#2,7,1\n3,9,0", "5 9+"],
  ["Woche,failed\n5,yes\n9,no", "5 9+"],
  ["Pump test\nHours\n5\n9", "5 9"],
  ["Test,Result\nHours,Failed\n5,1\n9,0", "5 9+"],
  ["```\nleft,right\n-,-\n0,5\n```", "0..5"],
  ["time,Size,Failure mode,ln time\n5,S,seal,1.6\n9,M,shaft,2.2", "5 9"],
  ["time,Batch,Temp\n5,A,85\n9,B,125\n7,A,85", "5 9 7"],
  ["time,Notes\n5,leak\n9,\n7,", "5 9 7"],
  ["Hours without failure\n5\n9", "5+ 9+"],
  ["time,status\n5,0\n9,1\n\nNote: 1 = in service", "5 9+"],
  ["# status 0: failed, 1: censored\ntime,status\n5,0\n9,1", "5 9+"],
  ["# 1 - failed, 0 - suspended\ntime,status\n5,1\n9,0", "5 9+"],
  ["# Failed: 1, Suspended: 1\ntime,status\n5,1\n9,0", "5 9+"],
  ["time,Failed (0) or censored (1)\n5,0\n9,1", "5 9+"],
  ["time,Pumpe\n5,P-1\n9,P-2\n7,P-3", "5 9 7"],
  ["time,status,Stand\n5,F,1\n9,S,2\n7,F,1", "5 9+ 7"],
  ["# complete data, no suspensions\n5\n9", "5 9"],
  ['{"name":"rig","n":2,"suspended":0,"times":[5,9]}', "5 9"],
  ['{"status":"ok","count":2,"data":[{"t":5,"failed":true},{"t":9,"failed":false}]}', "5 9+"],
  ["Suspensions\n120\n85", "120+ 85+"],
  ["<5\n10-20\n20 to 40\n40+", "0..5 10..20 20..40 40+"],
  ["time,status,count\n54,1,1\n500,0,10", "54 500+×10"],
  ["54,1,1\n500,0,10", "54 500+×10"],
  ["54,F,1\n500,S,10", "54 500+×10"],
  ["Qty,Cycles\n3,100\n2,200", "100×3 200×2"],
  ["n,time\n1,100\n2,200\n3,250", "100 200 250"],
  ["week,failures\n1,3\n2,5\n3,0", "1×3 2×5"],
  ["time,failures,suspensions\n100,2,0\n200,1,3\n300,,9", "100×2 200 200+×3 300+×9"],
  ["left,right,count\n0,186,5\n186,606,16\n606,,73", "0..186×5 186..606×16 606+×73"],
  ["0,186,5\n186,606,16\n606,,73", "0..186×5 186..606×16 606+×73"],
  ["Lower,Upper\nNA,5\n5,9\n9,NA", "0..5 5..9 9+"],
  ["From (h),To (h),Number failed\n0,10,4\n10,20,1", "0..10×4 10..20"],
  ["start,end,duration\n5,25,20\n7,37,30", "20 30"],
  ["Number in State,Last Inspected,State F or S,State End Time\n2,10,F,20\n5,30,S,30", "10..20×2 30+×5"],
  ["hours,status\n10,left censored\n20,Failed\n30,Right-Censored", "0..10 20 30+"],
  ['{"failures":[10,20,30],"right_censored":[40]}', "10 40+ 20 30"],
])("%j is read as %s", async (text, entries) => expect(jotted(await parse(text))).toBe(entries));

const AMBIGUOUS: [string, RegExp, ReadLifeDataOptions, string][] = [
  [
    "time\n1,234\n950",
    /line 2: "1,234" could be 1234 or 1.234; set decimal \(--decimal\)/,
    { decimal: "." },
    "1234 950",
  ],
  ["time\n1,234\n950", /decimal/, { decimal: "," }, "1.234 950"],
  ["time;status\n1.234;1\n2.500;0", /line 2: "1.234" could be/, { decimal: "," }, "1234 2500+"],
  ["950\n1.020\n1.340", /line 2: "1.020" could be/, { decimal: "," }, "950 1020 1340"],
  ["12,5\n13,7", /"12,5" could be one number or several cells/, { decimal: "," }, "12.5 13.7"],
  ["12,5\n13,7", /--delimiter/, { delimiter: ",", timeColumn: 1, countColumn: "2" }, "12×5 13×7"],
  ["hours\n120,1\n260,0", /one number or several/, { delimiter: "," }, "120 260+"],
  ["120 150 180\n200 220", /one number or several/, { delimiter: "space", timeColumn: "all" }, "120 150 180 200 220"],
  [
    "hours,cycles\n1,20\n2,50",
    /any of "hours", "cycles"; set timeColumn \(--time-column\)/,
    { timeColumn: "Cycles" },
    "20 50",
  ],
  ["a,b\n5,20\n2,50", /any of "a", "b"/, { timeColumn: 1 }, "5 2"],
  ["9;20\n2;50", /no header/, { timeColumn: "all" }, "9 20 2 50"],
  ["3,F,120\n1,S,200", /no header/, { timeColumn: 3, countColumn: 1 }, "120×3 200+"],
  ["time,cens\n5,1\n9,0", /line 2: "cens" is 1, which programs read in opposite ways/, { failed: 0 }, "5+ 9"],
  ["time,status\n5,2\n9,1", /line 2: .*unknown status "2".*failed \(--failed\)/, { failed: "2" }, "5 9+"],
  ["time,mode\n5,seal\n7,shaft\n9,running", /line 2: .*"seal"/, { failed: "Seal, shaft" }, "5 7 9+"],
  ["time,failed\n5,x\n9,", /line 2: .*unknown status "x"/, { failed: ["x"] }, "5 9+"],
  ["time,flag\n5,1\n9,0", /"flag" may or may not be the status/, { statusColumn: "flag" }, "5 9+"],
  ["time,coated\n5,yes\n9,no", /--status-column/, { statusColumn: "none" }, "5 9"],
  ["time,status,event\n5,1,0\n9,0,1", /any of "status", "event"/, { statusColumn: "event" }, "5+ 9"],
  ["time,failures\n5,1\n9,0", /a survivor or no unit at all/, { countColumn: "failures" }, "5"],
  ["time,failures\n5,1\n9,0", /a survivor or no unit at all/, { countColumn: "none" }, "5 9+"],
  ["time,failed\n5,3\n9,2", /--count-column/, { countColumn: "failed" }, "5×3 9×2"],
  ["time,weight\n5,3\n9,2", /"weight" may or may not be numbers of units/, { countColumn: "none" }, "5 9"],
  ["number,time\n17,5\n23,9\n40,7", /"number" may or may not/, { countColumn: "none" }, "5 9 7"],
  ["start,stop\n5,9\n2,7", /periods in service/, { leftColumn: "start", rightColumn: "stop" }, "5..9 2..7"],
  ["time,left,right\n7,5,9", /"time" or the intervals/, { timeColumn: "time" }, "7"],
  [
    "hours,Befund\n5,kaputt\n9,läuft\n7,kaputt",
    /"Befund" may or may not be the status/,
    { failed: "kaputt" },
    "5 9+ 7",
  ],
  ["5,kaputt\n9,läuft\n7,kaputt", /column 2 may or may not/, { statusColumn: 2, failed: "kaputt" }, "5 9+ 7"],
  ["5,kaputt\n9,läuft\n7,kaputt", /column 2 may or may not/, { statusColumn: "none" }, "5 9 7"],
  ["time,stat\n5,2\n9,1\n7,2", /"stat" may or may not/, { statusColumn: "stat", failed: 2 }, "5 9+ 7"],
  ["time,Remark\n5,a\n9,b\n7,a", /"Remark" may or may not/, { failed: "a" }, "5 9+ 7"],
  ["time,state_id\n5,3\n9,4\n7,3", /"state_id" may or may not/, { failed: 3 }, "5 9+ 7"],
  ["time,Batch size\n5,20\n9,20", /"Batch size" may or may not be numbers/, { countColumn: 2 }, "5×20 9×20"],
  ["Units on test: 20\ntime\n5\n9", /"Units on test" \(20\) stands beside/, { statusColumn: "none" }, "5 9"],
  ['{"times":[5,9],"horizon":9}', /^"horizon"/, { statusColumn: "none" }, "5 9"],
  ["time,Operating status\n5,no\n9,yes", /opposite ways/, { failed: "no" }, "5 9+"],
  ["time,Right censor status\n5,0\n9,1", /opposite ways/, { failed: 0 }, "5 9+"],
  ["Failure or suspension time\n5\n9", /tells of survivors/, { statusColumn: "none" }, "5 9"],
  ["n = 20\n5\n9", /^"n" \(20\)/, { statusColumn: "none" }, "5 9"],
  ["time,failures\n5,1\n9,0", /a survivor or no unit at all/, { statusColumn: "none" }, "5"],
  ["# 1 means censored\ntime,status\n5,0\n9,1", /another meaning/, { failed: 0 }, "5 9+"],
  ["Table 1: Censored data\ntime,status\n5,1\n9,0", /another meaning/, { failed: 1 }, "5 9+"],
  [
    "Failures,Hours\n1,5\n2,9\n3,15\n4,17",
    /may or may not be numbers/,
    { countColumn: "none", statusColumn: "none" },
    "5 9 15 17",
  ],
  ["from,to,failures,removed\n0,5,2,1\n5,9,3,4", /"removed" may or may not/, { statusColumn: "none" }, "0..5×2 5..9×3"],
  ["time,gone\n5,x\n9,", /"gone" may or may not/, { failed: "x" }, "5 9+"],
  ["time,note\n5,leak\n9,taken off and still running", /"note" may or may not/, { failed: "leak" }, "5 9+"],
  ["Failure time,Removed\n50,500\n90,", /"Removed" may or may not/, { statusColumn: "none" }, "50 90"],
  ["time,status,Stück\n5,F,1\n7,F,1\n9,S,40", /"Stück" may or may not be numbers/, { countColumn: 3 }, "5 7 9+×40"],
  ["# failures\n5\n7\n# suspensions\n9", /"# suspensions" tells of survivors/, { statusColumn: "none" }, "5 7 9"],
  ["hours\n5\n7\n\nThe other 18 survived", /tells of survivors/, { statusColumn: "none" }, "5 7"],
  [
    "# 3 suspended\n5 7 8 9\n11 12 13 14",
    /tells of survivors/,
    { statusColumn: "none", timeColumn: "all" },
    "5 7 8 9 11 12 13 14",
  ],
  ['{"times":[5,9],"status":"S"}', /^"status" \("S"\) stands beside/, { statusColumn: "none" }, "5 9"],
  ['{"status":"S","data":[{"t":5},{"t":9}]}', /^"status"/, { statusColumn: "none" }, "5 9"],
  ['{"failures":[5,9],"n":20}', /^"n" \(20\)/, { statusColumn: "none" }, "5 9"],
  ['{"times":[5,9],"failed":[1,0],"suspended":18}', /^"suspended"/, { statusColumn: "failed" }, "5 9+"],
  ['{"times":[5,9],"test":{"survivors":18}}', /^"survivors"/, { statusColumn: "none" }, "5 9"],
  ['{"failures":[5,9,7],"removed":[50]}', /^"removed"/, { statusColumn: "none" }, "5 9 7"],
  ['[{"t":5,"end":{"failed":true}},{"t":9,"end":{"failed":false}}]', /"end" may or/, { statusColumn: "none" }, "5 9"],
  ["tr,time\n20,5\n30,9", /"tr" cannot be taken into account/, { timeColumn: "time" }, "5 9"],
];

test.each(AMBIGUOUS)("%j is refused with %s until an option settles it", async (text, message, options, entries) => {
  await expect(parse(text)).rejects.toThrow(message);
  expect(jotted(await parse(text, options))).toBe(entries);
});

test.each([
  ["", /no lifetimes/],
  ["time,status\n", /no lifetimes/],
  ["Dear all\nsee attached", /no times were found/],
  ["time,status\n0,1\n18,1", /^line 2: a failure at time 0/],
  ["time,status\n25,1\n\n-7,1", /^line 4: a time must be positive, got -7/],
  ["time,status\n25,1\n−7,0", /^line 3: a time must be positive, got -7/],
  ['time,note\n25,"a\nb"\nabc,c\n9,d', /^line 4: "time" must be a number, got "abc"/],
  ["time,status\n25,1\n,1\n9,1", /^line 3: "time" is empty/],
  ["time,status\n25,1\n30\n9,1", /^line 3: "status" is empty/],
  ["time,status\nn/a,1\n9,1", /^line 2: "time" must be a number/],
  ["time,status\nunknown,F\n9,F", /^line 2: "time" must be a number/],
  ["Unit,Hours,Status\nP-1,n/a,Failed\nP-2,9,Suspended", /^line 2: "Hours" must be a number/],
  ["Pumpe,Wert\nP-1,n/a\nP-2,9", /^line 2: "Wert" must be a number/],
  ["P-1,n/a,Failed\nP-2,9,Suspended\nP-3,9,Failed", /^line 1: column 2 must be a number/],
  ["time,count\n5,\n9,", /^line 2: "count" is empty/],
  ["12O\n130\n140", /^line 1: a time must be a number, got "12O"/],
  ["abc,F\n130,S\n140,F", /^line 1: column 1 must be a number/],
  ["120\n#N/A\n140", /^line 2: .*"#N\/A"/],
  ["120\n140\nrunning", /^line 3: /],
  ["120\n0x1F\n140", /^line 2: /],
  ["120\n1e999", /^line 2: .*finite/],
  ["time\n2024-01-05\n2024-02-07", /^line 2: .*not a date/],
  ["time,status\n12:30,1", /^line 2: .*clock time/],
  ["time\n12 h\n3 days", /^line 3: .*unit of the times before it/],
  ["time;status\n1.5;1\n2,5;1", /^line 3: .*decimal mark ".", as "1.5" shows \(line 2\)/],
  ["time,status\n950,1\n1,234,1", /^line 3 has 3 cells where the header has 2/],
  ["left right\n5 9\n    12\n3 4", /^line 3 has 1 cell/],
  ['time,note\n5,"open\n9,x', /^line 2: a quoted cell is not closed/],
  ["time,status\n120+,F", /^line 2: the status .* does not go with a survivor's time/],
  ["time,count\n5,2.5", /^line 2: a count must be a whole number/],
  ["left,right\n9,5", /^line 2: an interval's right end must be at least its left end, 9, got 5/],
  ["left,right,count\n1,5,1\n,,2", /^line 3: both "left", "right" are empty/],
  ["left,right\n1,5\n2,#REF!", /^line 3: "right" must be a number/],
  ["left,right,status\n1,5,S", /^line 2: .*does not go with an interval/],
  ["time,failures,survivors\n1,5,95\n2,3,92\n3,4,88", /number still running/],
  ["time,at risk,failures\n1,100,5\n2,95,3", /hold numbers of units/],
  ["time,unit\n5,h\n9,days", /"unit" holds several units/],
  ["time,result\n5,kaputt\n9,läuft", /"result" may or may not be the status/],
  ["time,Failure mode\n5,seal\n9,", /"Failure mode" may or may not be the status/],
  ["time,status (censored)\n5,1\n9,0", /opposite ways/],
  ["Stress,N\n300,12000\n280,45000", /is known as a time/],
  ["Year,Failures\n2020,5\n2021,9", /is known as a time/],
  ["time,Number of repairs\n5,2\n9,1", /may or may not be numbers of units/],
  ["time,cumulative failures\n5,2\n9,5", /running totals/],
  ["Failure time,Suspensions\n50,2\n90,3", /^line 2: "Suspensions" has the unknown status/],
  ["time,status\n5,F\nnot known,", /^line 3: /],
  ["serial\n1001\n1002", /none of "serial" is known as a time/],
  ["<html><table>", /XML or HTML/],
  ["[120,\n 130 140]", /^line 2, column 6: expected a comma/],
  ['{"t":1}\n{"t":2,"t":3}', /^line 2, column 8: the key "t" is given twice/],
  ['{"data":{"times":[5,9]},"suspensions":[50]}', /"data" must be a list/],
  ["(5)\n9\n7", /^line 1: a time must be a number/],
  ['// exported\n{"times":[5,9]}', /^line 1, column 1: JSON has no comments/],
  ["[120,null,140]", /^row 2: a time must be a number, got null/],
  ['{"a":[[1,1]],"b":[[2,1]]}', /one list or table, but its keys are "a", "b"/],
])("%j is refused with %s", async (text, message) => {
  const error = await parse(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ timeColumn: "age" }, /timeColumn \(--time-column\) names "age", but the columns are "time", "status"/],
  [{ timeColumn: 1, countColumn: 1 }, /another option names too/],
  [{ leftColumn: 1 }, /set rightColumn/],
  [{ failed: "F" }, /names "f", but "status" holds only "1", "0"/],
  [{ sheet: 1 }, /no XLSX workbook/],
  [{ encoding: "klingon" }, /encoding "klingon" is not known/],
  [{ decimal: ";" }, /decimal must be one of/],
  [{ delimiter: "ab" }, /delimiter must be one character/],
  [{ timeColumn: 0 }, /timeColumn must be a name, or a number from 1/],
  [{ column: 1 }, /has no option "column"/],
])("the options %j are refused", async (options, message) => {
  const path = save("plain.csv", "time,status\n5,1\n9,0");
  await expect(readLifeData(path, options as ReadLifeDataOptions)).rejects.toThrow(message);
});

test("the result says which columns were used, what was counted and every row that was left out", async () => {
  const text = "Rig 4\nUnit;Hours;Status;Qty\na;12,5;F;2\n# paused\nb;0;S;1\nc;30;F;0\nd;40;S;7\nTotal;;;10";
  const data = await parse(text);
  expect(data.reading).toEqual({
    failures: 2,
    leftCensored: 0,
    intervalCensored: 0,
    survivors: 7,
    columns: { time: "Hours", status: "Status", count: "Qty" },
    ignoredColumns: ["Unit"],
    assumptions: [
      "Left out, as text above the data: line 1.",
      "Left out, as comments: line 4.",
      "Left out, as totals or notes below the data: line 8.",
      'The decimal mark is a comma, as "12,5" shows (line 3).',
      "Left out, for a count of 0: line 6.",
      "Left out, since a survivor at time 0 says nothing: line 5.",
    ],
  });
  expect(summaryOf(data)).toMatch(/survivors\s+7[\s\S]*Hours \(as time\)[\s\S]*line 8/);
});

test("a plain file needs no assumption, and one with no status among its columns says so", async () => {
  expect((await parse("time,status\n5,1\n9,0")).reading.assumptions).toEqual([]);
  expect((await parse("time,batch\n5,A\n9,B")).reading.assumptions.join()).toMatch(/every row counts as a failure/);
});

test("a last time that is the sum of the others is kept, but questioned", async () => {
  expect((await parse("120\n130\n140\n390")).reading).toMatchObject({
    failures: 4,
    assumptions: [expect.stringMatching(/total/)],
  });
});

test("an error starts with the file's name", async () => {
  const path = save("bad.csv", "time\n5\n-1");
  await expect(readLifeData(path)).rejects.toThrow(`${path}: line 3: a time must be positive, got -1`);
});

test("a table past the limits is refused", async () => {
  await expect(parse("1\n".repeat(5_000_001))).rejects.toThrow(LimitError);
  await expect(parse(`${"1;".repeat(20_000)}\n2;3`)).rejects.toThrow(/16384 columns/);
  await expect(parse(`${"1;".repeat(10_000)}\n${"2;3\n".repeat(10_000)}`)).rejects.toThrow(/20000000 cells/);
});

test("a header longer than the sample that decides the delimiter is read", async () => {
  const others = Array.from({ length: 5000 }, (_, i) => `,sensor${i}`).join("");
  const rest = ",7".repeat(5000);
  expect(jotted(await parse(`time,status${others}\n5,F${rest}\n9,S${rest}`))).toBe("5 9+");
});

test("JSON that would fill the memory is refused before it is parsed", async () => {
  await expect(parse(`[${"1,".repeat(25_000_000)}1]`)).rejects.toThrow(/more than 25000000 values/);
  await expect(parse("{}\n".repeat(10_000_001))).rejects.toThrow(/more than 10000000 lists and objects/);
});
