/-! # SHA-256, as in FIPS 180-4. It only names the file that a verdict is on. -/

namespace Dehn.Verify.Sha256

def constants : Array UInt32 := #[
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
  0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
  0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
  0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
  0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
  0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
  0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
  0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2]

structure State where
  (a b c d e f g h : UInt32)

def initial : State :=
  ⟨0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19⟩

@[inline] def rotate (x n : UInt32) : UInt32 := x >>> n ||| x <<< (32 - n)

@[inline] def byte (bytes : ByteArray) (i : Nat) : UInt32 :=
  if h : i < bytes.size then bytes[i].toUInt32 else 0

/-- The message schedule of the block that starts at byte `start`. -/
def schedule (bytes : ByteArray) (start : Nat) : Array UInt32 := Id.run do
  let mut w := Array.emptyWithCapacity 64
  for t in [0:16] do
    let i := start + 4 * t
    w := w.push (byte bytes i <<< 24 ||| byte bytes (i + 1) <<< 16 |||
      byte bytes (i + 2) <<< 8 ||| byte bytes (i + 3))
  for t in [0:48] do
    let x := w.getD (t + 1) 0
    let y := w.getD (t + 14) 0
    w := w.push (w.getD t 0 + (rotate x 7 ^^^ rotate x 18 ^^^ x >>> 3) +
      w.getD (t + 9) 0 + (rotate y 17 ^^^ rotate y 19 ^^^ y >>> 10))
  return w

/-- The rounds from `t` on. The eight words are separate arguments, and so stay unboxed. -/
def rounds (s : State) (w : Array UInt32) (t : Nat) (a b c d e f g h : UInt32) : State :=
  if t < 64 then
    let t₁ := h + (rotate e 6 ^^^ rotate e 11 ^^^ rotate e 25) + (e &&& f ^^^ ~~~e &&& g) +
      constants.getD t 0 + w.getD t 0
    let t₂ := (rotate a 2 ^^^ rotate a 13 ^^^ rotate a 22) + (a &&& b ^^^ a &&& c ^^^ b &&& c)
    rounds s w (t + 1) (t₁ + t₂) a b c (d + t₁) e f g
  else ⟨s.a + a, s.b + b, s.c + c, s.d + d, s.e + e, s.f + f, s.g + g, s.h + h⟩

/-- Takes in the whole blocks of `bytes`. -/
def absorb (s : State) (bytes : ByteArray) : State :=
  (bytes.size / 64).fold (init := s) fun block _ s =>
    rounds s (schedule bytes (64 * block)) 0 s.a s.b s.c s.d s.e s.f s.g s.h

/-- The digest, in hexadecimal. -/
def digest (bytes : ByteArray) : String :=
  let rest := bytes.extract (bytes.size / 64 * 64) bytes.size
  let zeros : List UInt8 := List.replicate ((119 - rest.size) % 64) 0
  let length := (List.range 8).reverse.map fun i => ((8 * bytes.size) >>> (8 * i)).toUInt8
  let s := absorb (absorb initial bytes) (rest ++ (0x80 :: zeros ++ length).toByteArray)
  String.join ([s.a, s.b, s.c, s.d, s.e, s.f, s.g, s.h].map (·.toBitVec.toHex))

end Dehn.Verify.Sha256
