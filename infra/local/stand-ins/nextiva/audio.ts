// Audio made on demand, a chunk at a time, so that a recording of any size takes no room.

import { createCipheriv, createHash } from 'node:crypto';
import type { Tone } from './inputs.ts';
import type { Recording } from './workitems.ts';

/** A file's bytes. `chunks` gives the same ones each time. */
export interface Content {
  sizeBytes: number;
  contentType: string;
  chunks(): Iterable<Buffer>;
}

const sampleRate = 8000;
const wavHeaderBytes = 44;
const chunkBytes = 64 * 1024;
const defaultSizeBytes = 4096;
const contentTypes = { wav: 'audio/wav', mp3: 'audio/mpeg', ogg: 'audio/ogg' };

/** 16-bit mono PCM. */
function wavHeader(sizeBytes: number): Buffer {
  const header = Buffer.alloc(wavHeaderBytes);
  header.write('RIFF', 0);
  header.writeUInt32LE(sizeBytes - 8, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(1, 20);
  header.writeUInt16LE(1, 22);
  header.writeUInt32LE(sampleRate, 24);
  header.writeUInt32LE(sampleRate * 2, 28);
  header.writeUInt16LE(2, 32);
  header.writeUInt16LE(16, 34);
  header.write('data', 36);
  header.writeUInt32LE(sizeBytes - wavHeaderBytes, 40);
  return header;
}

/** Only the WAV plays. The other two open as their formats do, which is enough to be recognised. */
const headers = {
  wav: wavHeader,
  mp3: () => Buffer.from('ID3\x04\0\0\0\0\0\0\xff\xfb\x90\x64', 'latin1'),
  ogg: () => Buffer.concat([Buffer.from('OggS\0\x02'), Buffer.alloc(20), Buffer.from('\x01\x13OpusHead')]),
};

function* noise(header: Buffer, seed: number, sizeBytes: number): Iterable<Buffer> {
  // A counter-mode key stream is the quickest seeded generator that Node has.
  const stream = createCipheriv('aes-256-ctr', createHash('sha256').update(String(seed)).digest(), Buffer.alloc(16));
  let left = sizeBytes - header.length;
  const zeros = Buffer.alloc(Math.min(left, chunkBytes));
  yield header;
  for (; left > 0; left -= chunkBytes) yield stream.update(zeros.subarray(0, left));
}

function loudness(tone: Tone, seconds: number): number {
  const fade = Math.min(1, (seconds - tone.startSeconds) / 0.05, (tone.endSeconds - seconds) / 0.05);
  const syllables = 0.6 + 0.4 * Math.sin(2 * Math.PI * 3 * seconds);
  return 3500 * fade * syllables;
}

function* melody(tones: Tone[], wholeSeconds: number, sizeBytes: number): Iterable<Buffer> {
  yield wavHeader(sizeBytes);
  for (let second = 0; second < wholeSeconds; second++) {
    const chunk = Buffer.alloc(sampleRate * 2);
    for (let sample = 0; sample < sampleRate; sample++) {
      const at = second + sample / sampleRate;
      const tone = tones.find(({ startSeconds, endSeconds }) => startSeconds <= at && at < endSeconds);
      if (tone)
        chunk.writeInt16LE(Math.round(loudness(tone, at) * Math.sin(2 * Math.PI * tone.hertz * at)), sample * 2);
    }
    yield chunk;
  }
}

/** Content that is already in memory. */
export function contentOfBytes(bytes: Buffer, contentType: string): Content {
  return { sizeBytes: bytes.length, contentType, chunks: () => [bytes] };
}

/** The audio of a recording or voicemail. */
export function contentOfRecording(recording: Recording): Content {
  const { bytes, tones, seed, format = 'wav', sizeBytes = defaultSizeBytes } = recording;
  if (bytes !== undefined) return contentOfBytes(Buffer.from(bytes, 'base64'), 'application/octet-stream');
  if (tones) {
    const seconds = Math.ceil(recording.durationSeconds);
    const size = wavHeaderBytes + seconds * sampleRate * 2;
    return { sizeBytes: size, contentType: contentTypes.wav, chunks: () => melody(tones, seconds, size) };
  }
  return {
    sizeBytes,
    contentType: contentTypes[format],
    chunks: () => noise(headers[format](sizeBytes), seed, sizeBytes),
  };
}
