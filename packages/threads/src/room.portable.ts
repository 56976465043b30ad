export function checkRoomForWorker(): void {
  throw new Error("this runtime has no threads");
}
