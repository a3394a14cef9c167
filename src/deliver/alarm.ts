export { Alarm } from "../model/sleep.js";
