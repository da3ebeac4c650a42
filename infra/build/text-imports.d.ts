// Style sheets and browser scripts are imported as text, so the app can serve them without reading files.

declare module '*.css' {
  const text: string;
  export default text;
}

declare module '*.client.js' {
  const text: string;
  export default text;
}
