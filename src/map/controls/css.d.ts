declare module '*/qvap.css' {
  const text: string;
  export default text;
}
