import { expect, test } from "vitest";
import { listProfiles, suggestProfile } from "../../../profiles/catalogue/index.js";
import { suggestAmong } from "../../../profiles/catalogue/suggest.js";

test.each([
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-T88V;CLS:PRINTER;", "epson-tm-t88v"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-T88VI;", "epson-tm-t88vi"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-T88III;", "epson-tm-t88iii"],
  ["\0\x4cMFG:EPSON;CMD:ESCP9,PRPII9,BDC,D4;MDL:FX-890;CLS:PRINTER;DES:EPSON FX-890;", "epson-fx-890"],
  ["MFG:EPSON;CMD:ESCP9,PRPII9,BDC;MDL:LX-300+II;", "epson-lx-300-plus"],
  ["MANUFACTURER:OKI DATA CORP;COMMAND SET:EPSON,IBM,MICROLINE;MODEL:ML320/1TURBO;", "oki-ml320"],
  ["MFG:Star;CMD:STAR;MDL:TSP743II (STR_T-001);", "star-tsp700ii"],
  ["MFG:Star;CMD:STAR;MDL:TSP143IV (STR-001);", "star-tsp100iv"],
  ["MFG:Star;CMD:STAR;MDL:TSP143 (STR_T-001);", "star-tsp100"],
  ["MFG:Star;CMD:STAR;MDL:TSP143IIILAN (STR_T-001);", "star-tsp100"],
  ["MDL:GB01;", "cat-gb01"],
  ["MDL:MX10;", "cat-mx05"],
  ["MDL:MXW01;", "cat-mxw01"],
  ["MDL:Mr.in_M02;", "phomemo-m02"],
  ["MDL:M08F;", "phomemo-m08f"],
  ["MFG:EPSON;CMD:ESCPL2,BDC;MDL:LQ-2190;", "epson-lq-2190"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-U220;", "epson-tm-u220"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-U220B;", "epson-tm-u220"],
  ["MFG:Star;CMD:STAR;MDL:POP10 (STR-001);", "star-mpop"],
  ["MFG:OKI DATA CORP;CMD:IBM;MDL:ML320/1TURBO;", "oki-ml320-ibm"],
  ["MFG:OKI DATA CORP;CMD:IBMPPR;MDL:ML3321;", "oki-ml3321-ibm"],
  ["mfg: BIXOLON; mdl: SRP-350III;", "bixolon-srp-350iii"],
  ["MFG:Printer;CMD:ESC/POS;MDL:RP326;", "rongta-rp326"],
])("the device id %j is a model's", async (deviceId, id) => {
  expect(await suggestProfile({ deviceId, description: "" })).toBe(id);
});

test.each([
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-T82X;", "escpos-80"],
  ["MFG:Printer;CMD:ESC/POS,Raster;MDL:POS58;", "escpos-58"],
  ["MFG:EPSON;CMD:ESCP9,PRPII9,BDC;MDL:LX-400;", "escp"],
  ["MFG:EPSON;CMD:ESCPL2,PRPXL24,BDC,D4;MDL:LQ-690;", "escp2"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-P60II;", "escpos-58"],
  ["MFG:Citizen;CMD:ESC/POS;MDL:CT-S281;", "escpos-58"],
  ["CMD:ESC/POS;MDL:PT-210;", "escpos-58"],
  ["MFG:EPSON;CMD:ESC/POS;MDL:TM-U220PB;", "epson-tm-u220"],
  ["MFG:EPSON;CMD:ESCP9,PRPII9;MDL:LX-1350;", "epson-lx-1050"],
  ["MFG:EPSON;CMD:ESCP9;MDL:DFX-9000;", "epson-dfx-5000"],
  ["MFG:Star;CMD:STAR;MDL:TSP600 (STR_T-U001);", "star"],
  ["MFG:Star;CMD:ESC/POS;MDL:TSP743II;", "escpos-80"],
  ["MFG:Lexmark;CMD:IBMPPR;MDL:Forms Printer 2580;", "proprinter"],
  ["MFG:BIXOLON;CMD:ESC/POS;MDL:RP326;", "escpos-80"],
])("the device id %j gives only a language", async (deviceId, id) => {
  expect(await suggestProfile({ deviceId, description: "" })).toBe(id);
});

test.each([
  ["EPSON_TM_T20III", "epson-tm-t20iii"],
  ["tm-m30iii in the kitchen", "epson-tm-m30iii"],
  ["Okidata Microline 321", "oki-ml321"],
  ["IBM Proprinter III XL", "ibm-proprinter-iii-xl"],
  ["POS58 Printer USB", "escpos-58"],
  ["Printer-80", "escpos-80"],
  ["EPSON LX-400 ESC/P", "escp"],
  ["Epson LQ-2090II", "epson-lq-2190"],
])("the description %j suggests %s", async (description, id) => {
  expect(await suggestProfile({ description })).toBe(id);
});

test.each([
  { description: "" },
  { description: "FTDI FT232R USB UART" },
  { description: "Room 2380" },
  { description: "", deviceId: "MFG:EPSON;CMD:ESC/POS;MDL:TM-U295;" },
  { description: "", deviceId: "MFG:OKI DATA CORP;CMD:IBM;MDL:ML390;" },
  { description: "", deviceId: "MFG:OKI DATA CORP;CMD:EPSON,IBM;MDL:ML5521;" },
  { description: "", deviceId: "MFG:OKI DATA CORP;CMD:MICROLINE;MDL:ML320;" },
  { description: "", deviceId: "MFG:Star;CMD:STAR;MDL:SM-S230i;" },
  { description: "", deviceId: "MFG:Brother;CMD:PJL,PCLXL,PCL,EPSONFX,IBMPPR;MDL:HL-2400C;" },
  { description: "", deviceId: "MFG:EPSON;CMD:ESCPL2,BDC,D4,D4PX;MDL:L120 Series;" },
  { description: "", deviceId: "MFG:EPSON;CMD:ESCPL2,PRPXL24,BDC;MDL:Stylus COLOR 900;" },
  { description: "", deviceId: "MDL:M02S;" },
  { description: "", deviceId: "MDL:M02 Pro;" },
  { description: "", deviceId: "MFG:Xprinter;CMD:ESC/POS;MDL:XP-76II;" },
  { description: "", deviceId: "MFG:OKI;CMD:EPSON;MDL:ML6300FB;" },
  { description: "", deviceId: "MFG:OKI;CMD:EPSON;MDL:ML4410;" },
  { description: "Room T02" },
  { description: "", deviceId: "MFG:Star;CMD:STAR;MDL:SP742 (STR-001);" },
])("nothing is suggested for %j", async (found) => {
  expect(await suggestProfile(found)).toBeUndefined();
});

test("each model is found by the name on its case, and a variant gives its plain model", async () => {
  const profiles = await listProfiles();
  for (const { id, name } of profiles.filter((profile) => !profile.name.startsWith("Generic "))) {
    const description = name.replace(/ \(.*/, "");
    expect(suggestAmong(profiles, { description }), name).toBe(id.replace(/-(ibm|roll|ja|ko|zh-..)$/, ""));
  }
});
