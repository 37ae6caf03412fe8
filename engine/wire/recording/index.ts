export { Playback, type PlaybackOptions } from './playback.js';
export { type Recording, type RecordingOptions, startRecording } from './start-recording.js';
